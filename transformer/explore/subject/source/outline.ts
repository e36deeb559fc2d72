// What the source of a class and of its ancestors shows, with no types.
import type { ClassPlan, RulePlan } from "../../../plan/plan.js";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  isField,
  isFunction,
  isMethod,
  keyName,
  unwrap,
  walk,
} from "../../../source/tree.js";
import type { Module } from "./module.js";
import { type TaggedType, typesNamedBy } from "./tagged-types.js";

/** A class in the project's own source. */
export interface SourceClass {
  name: string;
  module: Module;
  node: ClassNode;
  /** The tagged types that the compiler says it implements. */
  implemented?: TaggedType[];
}

export interface SourceMember {
  name: string;
  kind: "constructor" | "method" | "get" | "set";
  static: boolean;
  hidden: boolean;
  body: FunctionNode;
  owner: SourceClass;
}

export const planOf = ({ module, node }: SourceClass): ClassPlan | undefined =>
  module.plan.classes.find((plan) => plan.node === node);

/** The tagged types that some classes implement or name in their tags, each once. */
export function typesOf(lineage: SourceClass[]): TaggedType[] {
  const all = lineage.flatMap((owner) => [
    ...(owner.implemented ?? []),
    ...typesNamedBy(planOf(owner)?.invariants.flatMap(({ check, field }) => (field ? [] : check)) ?? [], owner.module),
  ]);
  return [...new Map(all.map((type) => [type.plan, type])).values()];
}

/** The names of the tagged types that some classes implement with no check of theirs to show for it. */
export function unheldBy(lineage: SourceClass[]): string[] {
  const named = typesOf(lineage.map((owner) => ({ ...owner, implemented: [] })));
  const holders = [...lineage.flatMap((owner) => planOf(owner) ?? []), ...typesOf(lineage).map(({ plan }) => plan)];
  // Source alone cannot follow a name through a barrel or an alias, so there the name has to do.
  const imported = holders.flatMap(({ invariants }) => invariants.flatMap(({ check }) => check.imported?.name ?? []));
  const reached = typesOf(lineage).filter(({ plan }) => plan.exports.some((name) => imported.includes(name)));
  const inherited = reached.flatMap(({ plan, module }) =>
    typesNamedBy(
      plan.invariants.map(({ check }) => check),
      module,
    ),
  );
  const held = new Set([...named, ...reached, ...inherited].map(({ plan }) => plan));
  return typesOf(lineage).flatMap(({ plan }) => (held.has(plan) ? [] : plan.name));
}

/** The members that have code, nearest class first. */
export function membersOf(lineage: SourceClass[]): SourceMember[] {
  return lineage.flatMap((owner) =>
    owner.node.body.body.flatMap((node): SourceMember[] => {
      const body = (isMethod(node) || isField(node)) && node.value && unwrap(node.value);
      if (!body || !isFunction(body) || !body.body) return [];
      const name = keyName(node.key, node.computed) ?? symbolName(node.key);
      const hidden = /^[#_]|^$/.test(name) || node.accessibility === "private" || node.accessibility === "protected";
      return [{ name, kind: isMethod(node) ? node.kind : "method", static: node.static, hidden, body, owner }];
    }),
  );
}

function symbolName(key: Node): string {
  const name = key.type === "MemberExpression" && keyName(key.property, key.computed);
  return name === "iterator" || name === "asyncIterator" ? `[Symbol.${name}]` : "";
}

export interface Rule {
  plan: RulePlan;
  /** The module whose names it uses. */
  module: Module;
}

/** The rules for calls of a member, wherever in the lineage they stand. */
export function rulesOf(lineage: SourceClass[], name: string): Rule[] {
  const ofTypes = typesOf(lineage).flatMap(({ plan: { members }, module }) =>
    members.flatMap(({ key, rules }) => (key === name ? rules.map((plan) => ({ plan, module })) : [])),
  );
  const own = lineage.flatMap((owner) => {
    const { members = [], inherited = [] } = planOf(owner) ?? {};
    return [
      ...members.flatMap((member) => (member.name === name ? member.rules : [])),
      ...inherited.flatMap((each) => (each.name === name ? each.rule : [])),
    ].map((plan) => ({ plan, module: owner.module }));
  });
  return [...own, ...ofTypes];
}

/** The fields that something else is meant to set after `new`. */
export function filledLater(lineage: SourceClass[]): string[] {
  return lineage.flatMap((owner) => {
    const plan = planOf(owner);
    if (plan) return plan.filledLater.flatMap(({ key }) => key ?? []);
    // A class with no contract and no constructor is a bag of data, such as the body of a request.
    const isBare = !membersOf([owner]).some(({ kind }) => kind === "constructor");
    const fields = owner.node.body.body
      .filter(isField)
      .filter(({ type, value, definite }) => type === "PropertyDefinition" && !value && (isBare || definite));
    return fields.flatMap(({ key, computed }) => keyName(key, computed) ?? []);
  });
}

/** The names that follow `new` below `roots`. */
export function constructedIn(roots: Node[]): Set<string> {
  const names = new Set<string>();
  for (const root of roots)
    walk(root, (node) => {
      if (node.type === "NewExpression" && node.callee.type === "Identifier") names.add(node.callee.name);
    });
  return names;
}

/** Whether a setter does nothing but store its argument. */
export function onlyStores({ body }: FunctionNode): boolean {
  const [only, ...rest] = body?.type === "BlockStatement" ? body.body : [];
  if (only?.type !== "ExpressionStatement" || rest.length > 0) return false;
  return only.expression.type === "AssignmentExpression" && only.expression.right.type === "Identifier";
}
