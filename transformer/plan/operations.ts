// What one piece of code does to the object that is `this`, as far as the file can tell.
import { HOLD } from "../../runtime/base/protocol.js";
import {
  type Node,
  bindsThis,
  closest,
  holderOf,
  isField,
  isMethod,
  keyName,
  parentOf,
  typeAndValueOf,
  unwrap,
} from "../source/tree.js";
import type { Context } from "./context.js";
import type { Member } from "./plan.js";
import type { Properties, Property } from "./properties.js";

/**
 * - `call`: it calls a public member, or hands the object to code that may
 * - `work`: it writes a field, calls through one, or calls a private method
 * - `either`: it may be one or the other, as a write to what may be an inherited setter is
 */
export type Operation = "call" | "work" | "either";

const MUTATORS = /^(Object\.(assign|definePropert(y|ies))|Reflect\.(set|(define|delete)Property))$/;

/** Methods of emitters and subjects, which run listeners that may call back. */
const NOTIFIES = /^(emit|next|dispatch(Event)?|publish|notify|fire|trigger)$/;

export function operationOf(node: Node, properties: Properties, context: Context): Operation | undefined {
  if (isWritten(node)) return write(pathOf(node, context), properties);
  if (node.type === "SpreadElement" && parentOf(node)!.type !== "ObjectExpression")
    return iterate(node.argument, context);
  if (node.type === "ForOfStatement") return iterate(node.right, context);
  if (node.type === "TaggedTemplateExpression") return call(pathOf(node.tag, context), properties);
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;

  const direct = node.type === "CallExpression" ? call(pathOf(node.callee, context), properties) : undefined;
  const given = node.arguments.map((argument) => pathOf(argument, context));
  const callee = unwrap(node.callee);
  if (given[0] && MUTATORS.test(context.source.code.slice(callee.start, Math.min(callee.end, callee.start + 30))))
    return given[0].length === 0 ? "either" : "work";
  if (given.some((path) => path?.length === 0)) return direct === undefined || direct === "call" ? "call" : "either";
  // A helper of the program's own, as in `remove(this.items, item)`, may change what it is given.
  const isHelper = !direct && callee.type === "Identifier" && !!context.scopes.resolve(callee.name, callee);
  return isHelper && given[0]?.length === 1 && holdsObject(properties.get(given[0][0]!)) ? "work" : direct;
}

/** The keys that lead from `this` to `node`: none for `this` itself, and `""` for one that is computed. */
export function pathOf(node: Node, context: Context, aliases = 0): string[] | undefined {
  const keys: string[] = [];
  let root = unwrap(node);
  for (; ; root = unwrap(root.type === "MemberExpression" ? root.object : root.expression)) {
    if (root.type === "MemberExpression") keys.push(keyName(root.property, root.computed) ?? "");
    else if (root.type !== "ChainExpression") break;
  }
  keys.reverse();
  if (root.type === "ThisExpression" || root.type === "Super") return keys;
  if (root.type !== "Identifier" || aliases > 3) return undefined;

  // `const self = this`, `const ids = this.ids` and `const { ids } = this`.
  const { name } = root;
  const declarator = context.scopes.resolve(name, root)?.node;
  if (declarator?.type !== "VariableDeclarator" || !declarator.init) return undefined;
  const start = pathOf(declarator.init, context, aliases + 1);
  if (!start || closest(declarator, bindsThis) !== closest(root, bindsThis)) return undefined;
  if (declarator.id.type === "Identifier") return [...start, ...keys];
  const property = (declarator.id.type === "ObjectPattern" ? declarator.id.properties : []).find(
    (each) => each.type === "Property" && each.value.type === "Identifier" && each.value.name === name,
  );
  return [...start, (property?.type === "Property" && keyName(property.key, property.computed)) || "", ...keys];
}

/** Whether `node` is a property that is assigned, updated or deleted. */
function isWritten(node: Node): boolean {
  if (node.type !== "MemberExpression") return false;
  const holder = holderOf(node)!;
  const around = holder.type === "ChainExpression" ? holderOf(holder)! : holder;
  if (around.type === "UnaryExpression") return around.operator === "delete";
  if (around.type === "Property") return parentOf(around)!.type === "ObjectPattern" && unwrap(around.value) === node;
  if (/^(Assignment(Expression|Pattern)|For(In|Of)Statement)$/.test(around.type))
    return unwrap((around as Node & { left: Node }).left) === node;
  return /^(UpdateExpression|ArrayPattern|RestElement)$/.test(around.type);
}

const iterate = (node: Node, context: Context): Operation | undefined =>
  pathOf(node, context)?.length === 0 ? "call" : undefined;

function write(path: string[] | undefined, properties: Properties): Operation | undefined {
  if (!path || path[0] === "constructor") return undefined;
  const [name = ""] = path;
  if (path.length > 1 || /^[#_]/.test(name)) return "work";
  const { members, declaration } = properties.get(name);
  const setter = members.find(({ slot }) => slot === "set");
  // An `accessor` is checked as a setter is, but is written as the field that it stands for.
  if (setter) return setter.kind === "accessor" && !setter.internal ? "either" : ofMember(setter);
  // A decorator or a framework may put a setter in the place of a field, and so may an ancestor that is out of sight.
  if (declaration && isField(declaration))
    return declaration.declare || declaration.decorators.length > 0 ? "either" : "work";
  return name === "" || (properties.mayInheritMore() && !(declaration && isInConstructor(declaration)))
    ? "either"
    : "work";
}

function isInConstructor(node: Node): boolean {
  const method = closest(node, isMethod);
  return !!method && isMethod(method) && method.kind === "constructor";
}

function call(path: string[] | undefined, properties: Properties): Operation | undefined {
  if (!path?.length || path[0] === "constructor") return undefined;
  const [name = "", second] = path;
  const { members, declaration } = properties.get(name);
  const method = members.find(({ slot }) => slot === "value");
  if (path.length === 2 && second === "bind") return undefined;
  if (path.length > (second === "call" || second === "apply" ? 2 : 1))
    return NOTIFIES.test(path.at(-1)!) ? "either" : "work";
  if (method) return ofMember(method);
  // A field that is given a function holds a listener, which may call back. One that makes its own is like a signal.
  if (declaration) return isField(declaration) && declaration.value?.type === "CallExpression" ? "work" : "either";
  return /^[#_]/.test(name) ? "work" : /^(toString|toJSON|valueOf)$/.test(name) ? undefined : "call";
}

function ofMember(member: Member): Operation | undefined {
  if (member.skips !== HOLD) return "call";
  // What is left, with no exemption, only prints the object.
  return member.internal ? "work" : member.exemption ? "either" : undefined;
}

function holdsObject({ members, declaration }: Property): boolean {
  if (members.length > 0 || !declaration) return false;
  const { type, value } = typeAndValueOf(declaration);
  if (type) return !/^TS(Number|String|Boolean|BigInt)Keyword$/.test(type.type);
  return !value || !/^(Literal|TemplateLiteral|UnaryExpression)$/.test(value.type);
}
