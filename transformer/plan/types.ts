// Which interfaces and type aliases have a contract, and which classes and types of the file take it on with no tag.
import type { Program } from "oxc-parser";
import { type ClassNode, type Node, closest, isDirective, keyName, parentOf, upFrom } from "../source/tree.js";
import { type TypeNode, basesOf, statementOf, typesNamed } from "../source/types.js";
import type { Survey } from "../tags/attach.js";
import { type Expression, readExpression } from "../tags/expression.js";
import type { Context } from "./context.js";
import type { Drafts } from "./drafts.js";
import type { Check, Holder, RulePlan, TypePlan } from "./plan.js";

/** Gives a plan to each of `tagged`, and to each of `all` that extends a type with one. */
export function draftTypes(tagged: TypeNode[], all: TypeNode[], context: Context): void {
  const draft = (node: TypeNode): void => {
    if (context.types.has(node)) return;
    const { name } = node.id;
    const declarations = typesNamed(name, parentOf(statementOf(node))!);
    const plan: TypePlan = {
      name,
      declarations,
      invariants: [],
      acrossCalls: [],
      listed: [],
      members: [],
      exports: exportsOf(node),
    };
    for (const each of declarations) context.types.set(each, plan);
  };
  tagged.forEach(draft);
  const candidates = tagged.length > 0 ? all.filter((node) => !closest(node, isOutOfReach)) : [];
  for (let count = 0; count !== context.types.size;) {
    count = context.types.size;
    for (const node of candidates) if (basesOf(node).some(({ name }) => typeAt(name, context))) draft(node);
  }
}

const isOutOfReach = (node: Node): boolean =>
  node.type === "TSModuleDeclaration" || ("declare" in node && !!node.declare);

/** Puts the contracts of the file's types on the types that extend them and the classes that implement them. */
export function implyTypes(classes: ClassNode[], drafts: Drafts, context: Context): void {
  for (const plan of new Set(context.types.values()))
    imply(
      plan.declarations.flatMap(basesOf).map(({ name }) => name),
      () => plan,
      context,
    );
  for (const node of context.types.size > 0 ? classes : [])
    if (!closest(node, (around) => "declare" in around && !!around.declare))
      imply(
        (node.implements ?? []).map(({ expression }) => expression),
        () => drafts.forClass(node),
        context,
      );
}

function imply(names: Node[], holder: () => Holder, context: Context): void {
  for (const name of names.toReversed()) {
    const type = typeAt(name, context);
    if (!type || holder() === type || holder().invariants.some(({ check, field }) => check.type === type && !field))
      continue;
    const expression = readExpression(type.name, name.start, context.language) as Expression;
    const rest = { references: [], olds: [], unchanged: [], brands: [], note: undefined };
    const check: Check = { ...rest, tag: name, expression, form: "name", type, implied: true };
    holder().invariants.unshift({ kind: "invariant", check });
  }
}

/** The contract of the type that a name in a type's place stands for. A value of that name has no say there. */
function typeAt(name: Node, { types }: Pick<Context, "types">): TypePlan | undefined {
  if (name.type !== "Identifier") return undefined;
  for (const scope of upFrom(name)) {
    const [declaration] = typesNamed(name.name, scope);
    if (declaration) return types.get(declaration);
  }
  return undefined;
}

/** Warns at the first tag of each type that no tag can reach, or that nothing in the file uses though it is not exported. */
export function warnOfIdleTypes(
  targets: Survey["targets"],
  rules: RulePlan[],
  { types, scopes, source }: Context,
): void {
  const done = new Set(rules.map(({ check }) => check.type));
  for (const [tag, target] of targets) {
    const plan = target.on === "type" ? types.get(target.node) : undefined;
    if (!plan || done.has(plan)) continue;
    done.add(plan);
    if (scopes.resolve(plan.name, plan.declarations[0]!)?.kind !== "type")
      source.report(tag, "idleType", plan.name, "a value of the same name wins");
    else if (plan.exports.length === 0)
      source.report(tag, "idleType", plan.name, "no class or tag of this file names it, and other files cannot");
  }
}

function exportsOf(node: TypeNode): string[] {
  const statement = statementOf(node);
  const program = parentOf(statement) as Program;
  // Such a module may export only async functions.
  if (
    program.type !== "Program" ||
    program.body.some((each) => isDirective(each) && (each as { directive: string }).directive === "use server")
  )
    return [];
  const { name } = node.id;
  const isNamed = (each: Node): boolean => each.type === "Identifier" && each.name === name;
  const listed = program.body.flatMap((each) => {
    if (each.type === "ExportDefaultDeclaration")
      return each === statement || isNamed(each.declaration) ? "default" : [];
    if (each.type !== "ExportNamedDeclaration" || each.source) return [];
    return each === statement
      ? name
      : each.specifiers.flatMap(({ local, exported }) => (isNamed(local) ? keyName(exported, false)! : []));
  });
  return [...new Set(listed)];
}
