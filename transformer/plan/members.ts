// Which members of a class are checked, before any tag is taken into account.
import { DISPOSES, bitsOfName } from "../../runtime/base/members.js";
import { HOLD, SKIP_ENTRY } from "../../runtime/base/protocol.js";
import { type ClassNode, type Node, holderOf, isField, isFunction, isMethod, keyName, unwrap } from "../source/tree.js";
import type { Context } from "./context.js";
import { assignedKey } from "./hierarchy.js";
import type { Member } from "./plan.js";

const KINDS = { constructor: "constructor", method: "method", get: "getter", set: "setter" } as const;
const DISPOSE = /^\[Symbol\.(dispose|asyncDispose)\]$/;
const PRINTS = /^\[(Symbol\.toPrimitive|(\w+\.)?inspect\.custom|Symbol\.for\(.nodejs\.util\.inspect\.custom.\))\]$/;

export function listMembers(owner: ClassNode, context: Context): Member[] {
  const members: Member[] = [];
  const add = (
    node: Node,
    kind: Member["kind"],
    key: string | undefined,
    value: Node | null,
    declaration = node,
  ): void => {
    const isStatic = "static" in node && node.static;
    const name =
      key ?? `[${"key" in node ? context.source.code.slice(node.key.start, node.key.end).replace(/\s+/g, " ") : ""}]`;
    const slot = kind === "getter" ? "get" : kind === "setter" || kind === "accessor" ? "set" : "value";
    const body = value && isFunction(value) && value.body ? value : undefined;
    const access = "accessibility" in declaration ? declaration.accessibility : undefined;
    members.push({
      node,
      name,
      kind,
      key,
      slot,
      static: isStatic,
      internal: access === "private" || access === "protected" || /^[#_]/.test(name),
      body,
      rules: [],
      ...policy(kind, name, isStatic, access, context),
    });
  };

  for (const node of owner.body.body) {
    if (isMethod(node)) {
      // An overload's signatures belong to the implementation after them.
      if (node.value.body || node.type === "TSAbstractMethodDefinition" || node.optional)
        add(node, KINDS[node.kind], keyName(node.key, node.computed), node.value);
    } else if (isField(node)) {
      const [key, value] = [keyName(node.key, node.computed), node.value && unwrap(node.value)];
      if (value && isFunction(value)) add(node, "function field", key, value);
      if (node.type === "AccessorProperty") add(node, "accessor", key, null);
    }
  }
  const { assignments } = context.hierarchy.outline(owner);
  for (const node of assignments) {
    const [key, value] = [assignedKey(node), unwrap(node.right)];
    if (isFunction(value)) add(node, "function field", key, value, context.hierarchy.declaration(owner, key));
  }
  return members;
}

function policy(
  kind: Member["kind"],
  name: string,
  isStatic: boolean,
  access: unknown,
  { options }: Context,
): Pick<Member, "skips" | "why" | "skipsFrom" | "exemption"> {
  if (kind === "constructor") return { skips: 0, why: undefined };
  if (isStatic) return { skips: undefined, why: "static" };
  if (kind === "getter" && !options.getters) return { skips: undefined, why: "a getter" };
  if (access === "private" || access === "protected") return { skips: HOLD, why: access, skipsFrom: "modifier" };
  if (name.startsWith("#")) return { skips: HOLD, why: "private" };
  if (name.startsWith("_")) return { skips: HOLD, why: "its name starts with _" };
  const why = "it prints or disposes the object";
  if (DISPOSE.test(name)) return { skips: HOLD, why, exemption: DISPOSES };
  if (bitsOfName(name) || PRINTS.test(name)) return { skips: HOLD, why };
  return options.entry === false
    ? { skips: SKIP_ENTRY, why: "the option entry is false" }
    : { skips: 0, why: undefined };
}

/** The name that a class or function has, or that the language infers from where it stands. */
export function nameOf(node: Node): string {
  if ("id" in node && node.id?.type === "Identifier") return node.id.name;
  const holder = holderOf(node);
  const identifier = (target: Node): string => (target.type === "Identifier" ? target.name : "");
  if (holder?.type === "ExportDefaultDeclaration") return "default";
  if (holder?.type === "VariableDeclarator") return identifier(holder.id);
  if (holder?.type === "AssignmentPattern") return identifier(holder.left);
  if (holder?.type === "AssignmentExpression")
    return /^(\?\?|\|\||&&)?=$/.test(holder.operator) ? identifier(holder.left) : "";
  return holder && (holder.type === "Property" || isField(holder)) ? (keyName(holder.key, holder.computed) ?? "") : "";
}
