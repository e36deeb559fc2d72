// The plans of one file while its tags are being read into them.
import { hostStatement } from "../source/host-statement.js";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  holderOf,
  isField,
  isMethod,
  parentOf,
  statementsOf,
} from "../source/tree.js";
import { assignedClass } from "../tags/attach.js";
import type { Context } from "./context.js";
import { listMembers, nameOf } from "./members.js";
import type { ClassPlan, FunctionPlan, Member } from "./plan.js";

export interface Drafts {
  classes: Map<ClassNode, ClassPlan>;
  functions: Map<FunctionNode, FunctionPlan>;
  forClass(node: ClassNode): ClassPlan;
  /** The members of any class of the file. It gives no plan to one that has none. */
  membersOf(node: ClassNode): Member[];
  /** The member or function that a signature belongs to. There is none for a signature that has no implementation. */
  forSignature(
    node: FunctionNode,
  ): { owner: ClassPlan; callable: Member } | { owner: undefined; callable: FunctionPlan } | undefined;
}

export function createDrafts(context: Context): Drafts {
  const classes = new Map<ClassNode, ClassPlan>();
  const functions = new Map<FunctionNode, FunctionPlan>();
  const members = new Map<Node, Member>();
  const lists = new Map<ClassNode, Member[]>();
  const membersOf = (node: ClassNode): Member[] =>
    lists.get(node) ?? lists.set(node, listMembers(node, context)).get(node)!;
  const positions = new Map<Node, number>();

  function forClass(node: ClassNode): ClassPlan {
    let plan = classes.get(node);
    if (!plan) {
      plan = {
        node,
        name: nameOf(node),
        tagged: true,
        full: false,
        countsCalls: false,
        invariants: [],
        acrossCalls: [],
        members: membersOf(node),
        inherited: [],
        hidden: [],
        exempt: [],
        listed: [],
        filledLater: [],
        callbacks: [],
        readers: [],
        staticFactories: [],
      };
      classes.set(node, plan);
      for (const member of plan.members) if (member.kind !== "accessor") members.set(member.node, member);
    }
    return plan;
  }

  /** `node` and those after it in its list. */
  function* onwards(node: Node, list: Node[]): Generator<Node> {
    if (!positions.has(node)) list.forEach((item, index) => positions.set(item, index));
    for (let index = positions.get(node)!; index < list.length; index++) yield list[index]!;
  }

  function implementationOf(signature: FunctionNode): FunctionNode | undefined {
    if (signature.body) return signature;
    const statement = hostStatement(signature);
    for (const next of onwards(statement, statementsOf(parentOf(statement)!) ?? [statement])) {
      const node = ("declaration" in next && next.declaration) || next;
      if (node.type === "FunctionDeclaration" && nameOf(node) === nameOf(signature)) return node;
      if (node.type !== "TSDeclareFunction") break;
    }
    return undefined;
  }

  return {
    classes,
    functions,
    forClass,
    membersOf,
    forSignature(node) {
      const holder = holderOf(node)!;
      const inBody = (isMethod(holder) || isField(holder)) && holder.key.start !== node.start;
      const type = inBody
        ? (parentOf(parentOf(holder)!) as ClassNode)
        : holder.type === "AssignmentExpression" && assignedClass(holder);
      if (type) {
        const owner = forClass(type);
        for (const next of inBody ? onwards(holder, type.body.body) : [holder]) {
          if (members.has(next)) return { owner, callable: members.get(next)! };
          if (!isMethod(next)) break;
        }
        return undefined;
      }
      const body = implementationOf(node);
      if (body && !functions.has(body))
        functions.set(body, { name: nameOf(body) || assignedName(holder), body, rules: [], host: hostStatement(node) });
      return body && { owner: undefined, callable: functions.get(body)! };
    },
  };
}

/** A name for reports, for a function such as `exports.open = () => {}` to which the language gives none. */
function assignedName(holder: Node): string {
  const left = holder.type === "AssignmentExpression" ? holder.left : undefined;
  return left?.type === "MemberExpression" && left.property.type === "Identifier" ? left.property.name : "(anonymous)";
}
