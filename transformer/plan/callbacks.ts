// Finds the getters and arrow functions that are a class's own work. They can run when no call is under way, and would
// then make their public calls from a state that is half changed. One that only makes such calls is a client.
// The same search finds the readers.
import { SKIP_EXIT } from "../../runtime/base/protocol.js";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  bindsThis,
  closest,
  isField,
  isMethod,
  keyName,
  superStatementOf,
  unwrap,
  walk,
} from "../source/tree.js";
import type { Context } from "./context.js";
import { type Operation, operationOf, pathOf } from "./operations.js";
import type { Callback, ClassPlan, Member, Reader } from "./plan.js";
import { type Properties, propertiesOf } from "./properties.js";
import { arrowReader, isReadByConditions } from "./readers.js";

type Tally = Record<Operation, number>;

/** It takes two operations: one that is or may be a call, and another that is or may be work. */
const isOwnWork = ({ call, work, either }: Tally): boolean => Math.min(call, 1) + Math.min(work, 1) + either >= 2;

/** `membersOf` gives the members of the class or of one of its ancestors. */
export function findCallbacks(
  plan: ClassPlan,
  membersOf: (node: ClassNode) => Member[],
  context: Context,
): Pick<ClassPlan, "callbacks" | "readers"> {
  const tally = createTally(propertiesOf(plan.node, membersOf, context.hierarchy), context);
  const members = new Map(plan.members.flatMap((member) => (member.body ? [[member.body as Node, member]] : [])));
  const callbacks: Callback[] = [];
  const readers: Reader[] = [];
  const mayCall = (body: FunctionNode): boolean => tally(body).call + tally(body).either > 0;

  function search(root: Node, name: string, member: Member | undefined): void {
    walk(root, (node) => {
      if (node !== root && (bindsThis(node) || members.has(node) || node.type === "Decorator")) return false;
      if (node.type === "ArrowFunctionExpression" && !members.has(node) && isOwnWork(tally(node))) {
        const skipsExit = !!((member?.exemption ?? 0) & SKIP_EXIT) && member!.kind !== "constructor";
        const exemption = skipsExit ? member!.exemption : undefined;
        callbacks.push({
          body: node,
          member: name,
          getter: false,
          skipsExit,
          exemption,
          beforeSuper: precedesSuper(node, plan),
        });
      }
      if (node.type === "ArrowFunctionExpression" && !members.has(node) && !precedesSuper(node, plan)) {
        const reader = arrowReader(node, plan);
        if (reader && mayCall(node)) readers.push(reader);
      }
      return true;
    });
  }

  for (const member of plan.members) {
    const { body, name } = member;
    if (!body || member.static) continue;
    if (member.kind === "getter" && member.skips === undefined && isOwnWork(tally(body)))
      callbacks.push({ body, member: name, getter: true, skipsExit: member.internal, beforeSuper: false });
    if (member.kind === "getter" && mayCall(body)) readers.push({ body, isRead: isReadByConditions(plan, name) });
    else if (member.kind === "getter" && context.options.getters) readers.push({ body, isRead: null });
    search(body, name, member);
  }
  for (const field of plan.node.body.body) {
    if (!isField(field) || field.static || !field.value || members.has(unwrap(field.value))) continue;
    const name = keyName(field.key, field.computed) ?? `[${context.source.code.slice(field.key.start, field.key.end)}]`;
    search(field.value, name, undefined);
  }
  return { callbacks: callbacks.sort((a, b) => a.body.start - b.body.start), readers };
}

/** Counts what a function does, with the arrow functions in it or that it calls by name, and the getters that it reads. */
function createTally(properties: Properties, context: Context): (body: FunctionNode) => Tally {
  const known = new Map<Node, Tally>();

  function runsWith(node: Node): FunctionNode | undefined {
    if (node.type === "MemberExpression" && unwrap(node.object).type !== "MemberExpression") {
      const path = pathOf(node, context);
      return path?.length === 1
        ? properties.get(path[0]!).members.find(({ kind }) => kind === "getter")?.body
        : undefined;
    }
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return undefined;
    const declarator = context.scopes.resolve(node.callee.name, node)?.node;
    const value = declarator?.type === "VariableDeclarator" && declarator.init ? unwrap(declarator.init) : undefined;
    const sharesThis =
      value?.type === "ArrowFunctionExpression" && closest(value, bindsThis) === closest(node, bindsThis);
    return sharesThis ? value : undefined;
  }

  return function tally(body) {
    if (known.has(body)) return known.get(body)!;
    const counts: Tally = { call: 0, work: 0, either: 0 };
    known.set(body, counts);
    walk(body, (node) => {
      if (node === body) return true;
      if (bindsThis(node)) return false;
      const isArrow = node.type === "ArrowFunctionExpression";
      const inner = isArrow ? node : runsWith(node);
      const operation = operationOf(node, properties, context);
      if (operation) counts[operation]++;
      if (inner && inner !== body) {
        const { call, work, either } = tally(inner);
        const isGetter = inner.type !== "ArrowFunctionExpression";
        // To its reader, a getter is a public call if it is checked or makes one, and is otherwise a mere read.
        if (isGetter) counts.call += +(call > 0 || !!context.options.getters);
        else
          Object.assign(counts, { call: counts.call + call, work: counts.work + work, either: counts.either + either });
      }
      return !isArrow;
    });
    return counts;
  };
}

function precedesSuper(arrow: Node, { node: owner }: ClassPlan): boolean {
  const method = closest(closest(arrow, bindsThis), (node) => isMethod(node) || isField(node));
  if (!owner.superClass || !method || !isMethod(method) || method.kind !== "constructor") return false;
  const call = superStatementOf(method.value);
  return !call || arrow.start < call.end;
}
