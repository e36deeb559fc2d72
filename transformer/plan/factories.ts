// Finds the `new` expressions whose objects a static member, or a function with `@revalidates result`, goes on building.
import type { NewExpression } from "oxc-parser";
import { isStandardGlobal } from "../source/globals.js";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  bindsThis,
  closest,
  holderOf,
  isClass,
  isField,
  isFunction,
  keyName,
  superStatementOf,
  unwrap,
  walk,
} from "../source/tree.js";
import type { Context } from "./context.js";
import type { ClassPlan, Factory, FactoryScope } from "./plan.js";

/** The factory that `@revalidates result` makes of a function, unless it has no `new` that could make a checked object. */
export function taggedFactory(body: FunctionNode, { scopes }: Context): Factory | undefined {
  const start = body.body!.type === "BlockStatement" ? (superStatementOf(body)?.end ?? 0) : 0;
  const isBuiltIn = (callee: Node): boolean =>
    callee.type === "Identifier" && isStandardGlobal(callee.name) && !scopes.resolve(callee.name, callee);
  const found = scopesOf(body, (site) => site.start >= start && !isBuiltIn(unwrap(site.callee)));
  return found && { scopes: found, tagged: true, skipsExit: false, branches: branches(body) };
}

/** The factory that a static member is, if it makes an object of its class and does more than return it at once. */
export function staticFactory(root: Node, owner: ClassNode, context: Context): Factory | undefined {
  const isOwn = (site: NewExpression): boolean =>
    namesClass(site.callee, root, owner, context) && !(scopeOf(site, root) === root && isResultOf(site, root));
  const found = scopesOf(root, isOwn);
  return found && { scopes: found, tagged: false, skipsExit: false, branches: branches(root) };
}

export function findStaticFactories(plan: ClassPlan, context: Context): void {
  const { node: owner, members } = plan;
  // A class with no invariant may still make, as `new this()`, an object of a subclass that has one.
  const ifNeeded = (factory: Factory | undefined): Factory | undefined =>
    plan.full || factory?.tagged || factory?.scopes.some(({ sites }) => sites.some(isNewThis)) ? factory : undefined;
  for (const member of members)
    if (member.static && member.body)
      member.factory = ifNeeded(member.factory ?? staticFactory(member.body, owner, context));
  for (const node of owner.body.body) {
    const value =
      isField(node) && node.static && node.value && !isFunction(unwrap(node.value)) ? node.value : undefined;
    const root = node.type === "StaticBlock" ? node : value;
    const factory = root && ifNeeded(staticFactory(root, owner, context));
    const name = isField(node) ? (keyName(node.key, node.computed) ?? "[computed]") : "static";
    if (factory) plan.staticFactories.push({ name, factory });
  }
}

/** A `new` in one factory that is written in another belongs to the inner one alone. */
export function separateFactories(factories: Factory[]): void {
  const roots = new Set(factories.map(({ scopes }) => scopes[0]!.node));
  for (const factory of factories) {
    const root = factory.scopes[0]!.node;
    factory.scopes = factory.scopes.filter(({ node }) => closest(node, (around) => roots.has(around)) === root);
  }
}

const isNewThis = ({ callee }: NewExpression): boolean => unwrap(callee).type === "ThisExpression";

const scopeOf = (node: Node, root: Node): Node => closest(node, (around) => around === root || isFunction(around))!;

const bodyOf = (scope: Node): Node => (isFunction(scope) ? scope.body! : scope);

function scopesOf(root: Node, accepts: (site: NewExpression) => boolean): FactoryScope[] | undefined {
  const sites = new Map<Node, NewExpression[]>([[root, []]]);
  walk(bodyOf(root), (node) => {
    if (isClass(node)) return false;
    if (node.type !== "NewExpression" || startsOtherNew(node)) return true;
    const scope = scopeOf(node, root);
    // A default value is outside its function's body.
    if (node.start >= bodyOf(scope).start && accepts(node)) sites.set(scope, [...(sites.get(scope) ?? []), node]);
    return true;
  });
  if (sites.size === 1 && sites.get(root)!.length === 0) return undefined;
  return [...sites].map(([node, own]) => ({ node, sites: own }));
}

/** In `new new A().B()` the inner one cannot be put in a call. */
function startsOtherNew(site: Node): boolean {
  const outer = closest(site, ({ start }) => start !== site.start);
  return outer?.type === "NewExpression" && outer.callee.start === site.start;
}

/** Whether an expression is the class or one of its subclasses in this file: by name, as `this`, or through a `const`. */
function namesClass(expression: Node, root: Node, owner: ClassNode, context: Context, aliases = 0): boolean {
  const node = unwrap(expression);
  if (node.type === "ThisExpression") return closest(node, bindsThis) === closest(root, bindsThis);
  const binding = node.type === "Identifier" ? context.scopes.resolve(node.name, node) : undefined;
  const value = binding?.node.type === "VariableDeclarator" ? binding.node.init : binding?.node;
  if (!value || aliases > 3) return false;
  const type = unwrap(value);
  return isClass(type)
    ? context.hierarchy.lineage(type).includes(owner)
    : namesClass(value, root, owner, context, aliases + 1);
}

/** Whether the value of `node` is at once that of the function or initialiser. */
function isResultOf(node: Node, root: Node): boolean {
  if (node === unwrap(bodyOf(root))) return true;
  const holder = holderOf(node)!;
  if (holder.type === "ConditionalExpression") return unwrap(holder.test) !== node && isResultOf(holder, root);
  return holder.type === "LogicalExpression" ? isResultOf(holder, root) : holder.type === "ReturnStatement";
}

/** Whether code has a choice of ways to go on. */
function branches(root: Node): boolean {
  let found = false;
  walk(root, ({ type }) => !(found ||= /^((If|Switch|Try)Statement|(Conditional|Logical)Expression)$/.test(type)));
  return found;
}
