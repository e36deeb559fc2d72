import type ts from "typescript";
import type { Program, TypeScript } from "./internals.js";

interface EmitResolver {
  getConstantValue(node: ts.Node): unknown;
  /** From 5.5. */
  markLinkedReferences?(node: ts.Node): void;
  hasNodeCheckFlag(node: ts.Node, flag: number): boolean;
}

type Checker = ts.TypeChecker & {
  getEmitResolver(file: ts.SourceFile, token: undefined, skipCheck: boolean): EmitResolver;
};

/**
 * To emit `a.b`, the compiler infers the type of `a` twice over: in case `b` is a member of a const enum, and in case
 * `a` is an import that nothing else needs. It also looks up every name in a class, in case one is the class. In a
 * program that is never checked, that is most of a second type check.
 * This answers from the names alone wherever they rule the case out. `file` is any file that is to be emitted.
 */
export function skipNeedlessInference(ts: TypeScript, program: Program, file: ts.SourceFile): void {
  const checker = program.getTypeChecker() as Checker;
  const resolver = checker.getEmitResolver(file, undefined, true);
  const { getConstantValue, markLinkedReferences, hasNodeCheckFlag } = resolver;
  const members = enumMemberNames(ts, program);

  resolver.getConstantValue = (node) =>
    ts.isPropertyAccessExpression(node) && !members.has(node.name.text) ? undefined : getConstantValue(node);
  if (!markLinkedReferences) return;
  // A compiler that has this emits without a check, but would still word an error for each name that it failed to find.
  checker.getEmitResolver = () => resolver;
  const imports = new Map<ts.SourceFile, Set<string>>();
  const importsOf = (source: ts.SourceFile): Set<string> =>
    imports.get(source) ?? imports.set(source, namesInImports(ts, source)).get(source)!;
  resolver.markLinkedReferences = (node) => {
    const name = ts.isPropertyAccessExpression(node) ? node.expression : node;
    if (!ts.isIdentifier(name) || importsOf(name.getSourceFile()).has(name.text)) markLinkedReferences(node);
  };
  resolver.hasNodeCheckFlag = (node, flag) =>
    flag === ts.NodeCheckFlags.ContainsConstructorReference && ts.isClassDeclaration(node) && !namesItself(ts, node)
      ? false
      : hasNodeCheckFlag(node, flag);
}

function namesItself(ts: TypeScript, owner: ts.ClassDeclaration): boolean {
  const pending: ts.Node[] = [owner];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node !== owner.name && ts.isIdentifier(node) && node.text === owner.name?.text) return true;
    node.forEachChild((child) => void pending.push(child));
  }
  return false;
}

/** Every name in a file's imports, those inside its namespaces too. */
function namesInImports(ts: TypeScript, file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  const collect = (node: ts.Node): void =>
    ts.isIdentifier(node) ? void names.add(node.text) : node.forEachChild(collect);
  const search = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node)) collect(node);
    else if (ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) node.forEachChild(search);
  };
  file.forEachChild(search);
  return names;
}

function enumMemberNames(ts: TypeScript, program: Program): Set<string> {
  const names = new Set<string>();
  const pending: ts.Node[] = program
    .getSourceFiles()
    .filter((file) => !program.isSourceFileDefaultLibrary(file) && file.text.includes("enum"));
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isEnumMember(node)) {
      const name = ts.isComputedPropertyName(node.name) ? node.name.expression : node.name;
      names.add((name as ts.Identifier).text);
    } else if (!ts.isInterfaceDeclaration(node)) node.forEachChild((child) => void pending.push(child));
  }
  return names;
}
