import type * as ast from "oxc-parser";
import { switchedArrow } from "./stryker.js";

export type Node = ast.Node;
export type ClassNode = ast.Class;
export type FunctionNode = ast.Function | ast.ArrowFunctionExpression;
export type Parameter = ast.ParamPattern;

export interface Range {
  start: number;
  end: number;
}

/** The nodes directly below `node`, added to the end of `found`. */
export function children(node: Node, found: Node[] = []): Node[] {
  for (const key in node) {
    const value = (node as unknown as Record<string, unknown>)[key];
    if (typeof value !== "object" || value === null || key === "parent") continue;
    if (!Array.isArray(value)) {
      if ("type" in value) found.push(value as Node);
    } else for (const item of value) if (item) found.push(item);
  }
  return found;
}

/**
 * Visits `root` and all below it, parents first, and sets `parent` on the way. `visit` returns `false` to skip what is
 * below a node. It does not recurse, since a tree can be deeper than the stack.
 */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    // The children go straight onto the stack and are reversed there, since a list for each node is most of a walk's cost.
    let first = stack.length;
    children(node, stack);
    for (let last = stack.length - 1; first <= last; first++, last--) {
      const early: Node = stack[first]!;
      const late: Node = stack[last]!;
      early.parent = late.parent = node;
      stack[first] = late;
      stack[last] = early;
    }
  }
}

export const parentOf = (node: Node): Node | undefined => (node as { parent?: Node | null }).parent ?? undefined;

/** `node` and the nodes around it, innermost first. */
export function* upFrom(node: Node | undefined): Generator<Node> {
  for (; node; node = parentOf(node)) yield node;
}

export function closest(node: Node | undefined, test: (node: Node) => boolean): Node | undefined {
  while (node && !test(node)) node = parentOf(node);
  return node;
}

export const isClass = (node: Node): node is ClassNode =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

export const isFunction = (node: Node): node is FunctionNode =>
  node.type === "FunctionDeclaration" ||
  node.type === "FunctionExpression" ||
  node.type === "ArrowFunctionExpression" ||
  node.type === "TSDeclareFunction" ||
  node.type === "TSEmptyBodyFunctionExpression";

export const isField = (node: Node): node is ast.PropertyDefinition | ast.AccessorProperty =>
  /^(TSAbstract)?(PropertyDefinition|AccessorProperty)$/.test(node.type);

export const isMethod = (node: Node): node is ast.MethodDefinition =>
  node.type === "MethodDefinition" || node.type === "TSAbstractMethodDefinition";

/** Whether `this` inside `node` differs from `this` around it. */
export function bindsThis(node: Node): boolean {
  const parent = parentOf(node);
  if (parent && isField(parent) && parent.value === node) return true;
  return node.type === "StaticBlock" || (isFunction(node) && node.type !== "ArrowFunctionExpression");
}

/** Visits what shares `this` with `root`. */
export function walkSharingThis(root: Node, visit: (node: Node) => void): void {
  walk(root, (node) => (node === root || !bindsThis(node)) && void visit(node));
}

/** Visits the code that runs as part of a function itself, and not as part of one inside it. */
export function walkOwnCode(root: Node, visit: (node: Node) => void): void {
  walk(root, (node) => !isFunction(node) && !bindsThis(node) && void visit(node));
}

const WRAPPERS = /^(ParenthesizedExpression|TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion)$/;

export const isWrapper = (node: Node): boolean => WRAPPERS.test(node.type);

/** The expression inside any parentheses and type assertions, and inside a mutation tester's switch. */
export function unwrap(node: Node): Node {
  while (isWrapper(node)) node = (node as ast.ParenthesizedExpression).expression;
  return switchedArrow(node) ?? node;
}

/** The nearest node around `node` that is not such a wrapper. */
export function holderOf(node: Node): Node | undefined {
  const holder = closest(parentOf(node), (around) => !isWrapper(around));
  const around = holder?.type === "SequenceExpression" ? holderOf(holder) : undefined;
  return around && switchedArrow(around) === node ? holderOf(around) : holder;
}

/** Where a statement starts. The parser leaves out decorators that stand before `export`. */
export function startOf(node: Node): number {
  const inner = ("declaration" in node && node.declaration) || node;
  const decorators = "decorators" in inner ? inner.decorators : undefined;
  return Math.min(node.start, decorators?.[0]?.start ?? Infinity);
}

/** The statements that `node` holds as a list, if it holds any. */
export function statementsOf(node: Node): Node[] | undefined {
  if (node.type === "SwitchCase") return node.consequent;
  return /^(Program|BlockStatement|StaticBlock|TSModuleBlock)$/.test(node.type)
    ? (node as ast.Program).body
    : undefined;
}

export const isDirective = (node: Node): boolean => "directive" in node && typeof node.directive === "string";

/** A function's parameters, without TypeScript's `this`. */
export function parametersOf(node: FunctionNode): Parameter[] {
  return node.params.filter((parameter) => !(parameter.type === "Identifier" && parameter.name === "this"));
}

/** A parameter taken apart: what it binds, and its default value. */
export function partsOf(parameter: Parameter): {
  pattern: Node;
  fallback: Node | undefined;
  rest: boolean;
  optional: boolean;
} {
  const inner: Node = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
  const optional = "optional" in inner && !!inner.optional;
  if (inner.type === "RestElement") return { pattern: inner.argument, fallback: undefined, rest: true, optional };
  if (inner.type === "AssignmentPattern") return { pattern: inner.left, fallback: inner.right, rest: false, optional };
  return { pattern: inner, fallback: undefined, rest: false, optional };
}

/** The written type and the first value of a field, a parameter or an assignment. */
export function typeAndValueOf(node: Node): { type: Node | undefined; value: Node | undefined } {
  const inner = node.type === "TSParameterProperty" ? node.parameter : node;
  const named = inner.type === "AssignmentPattern" ? inner.left : inner;
  const annotation = (named as { typeAnnotation?: ast.TSTypeAnnotation | null }).typeAnnotation;
  const value = isField(inner) ? inner.value : "right" in inner ? inner.right : undefined;
  return { type: annotation?.typeAnnotation, value: value ?? undefined };
}

/** The names that a pattern or a parameter binds. */
export function boundNames(pattern: Node): string[] {
  const names: string[] = [];
  const stack: (Node | null)[] = [pattern];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node?.type === "Identifier") names.push(node.name);
    else if (node?.type === "TSParameterProperty") stack.push(node.parameter);
    else if (node?.type === "AssignmentPattern") stack.push(node.left);
    else if (node?.type === "RestElement") stack.push(node.argument);
    else if (node?.type === "Property") stack.push(node.value);
    else if (node?.type === "ArrayPattern") for (const element of node.elements) stack.push(element);
    else if (node?.type === "ObjectPattern") for (const property of node.properties) stack.push(property);
  }
  return names;
}

/** The name of a member or property, if the source alone tells it. A private name keeps its `#`. */
export function keyName(key: Node, computed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "Identifier" && !computed) return key.name;
  return key.type === "Literal" ? String(key.value) : undefined;
}

export const isAwaitUsing = (node: Node): boolean => node.type === "VariableDeclaration" && node.kind === "await using";

/** The call of `super()` that is a top-level statement of a constructor, if it has one. */
export function superStatementOf(constructor: FunctionNode): Node | undefined {
  return statementsOf(constructor.body!)!.find((node) => {
    const expression = node.type === "ExpressionStatement" ? unwrap(node.expression) : undefined;
    return expression?.type === "CallExpression" && expression.callee.type === "Super";
  });
}
