// Resolves what a tag's expression says about the members of its class.
import type { PrivateIdentifier } from "oxc-parser";
import type { Problem } from "../diagnostics/catalogue.js";
import { bindsThis, closest, isClass, isMethod, parentOf, unwrap, upFrom } from "../source/tree.js";
import type { Context, Setting } from "./context.js";
import { nameOf } from "./members.js";
import type { Check } from "./plan.js";

/** How to write a name that is not in scope, if it is that of a member. */
export function asMember(name: string, { owner }: Setting, { hierarchy }: Context): string | undefined {
  if (!owner) return undefined;
  const { instance, statics } = hierarchy.outline(owner);
  const key = [name, `#${name}`].find((each) => instance.has(each));
  return key ? `this.${key}` : statics.has(name) ? `${nameOf(owner)}.${name}` : undefined;
}

/** Makes sure that a private name is declared, and notes it if it is read on `this`. */
export function resolvePrivate(
  node: PrivateIdentifier,
  check: Check,
  setting: Setting,
  { hierarchy, suggest }: Context,
): Problem | undefined {
  const name = `#${node.name}`;
  const owner = (setting.owner && nameOf(setting.owner)) || "The class";
  const tables = [...upFrom(node), ...upFrom(setting.scope)]
    .filter(isClass)
    .map(hierarchy.outline)
    .flatMap(({ instance, statics }) => [instance, statics]);
  if (!tables.some((table) => table.has(name)))
    return ["unknownMember", owner, name, suggest(name, () => tables.flatMap((table) => [...table.keys()]))];

  const parent = parentOf(node)!;
  if (parent.type !== "MemberExpression" || parent.object.type !== "ThisExpression" || closest(node, bindsThis))
    return undefined;
  // A static name is never on an instance, and a rule that needs it there would always be skipped.
  if (setting.owner && hierarchy.outline(setting.owner)[setting.static ? "instance" : "statics"].has(name))
    return ["unknownMember", owner, `this.${name}`, undefined];
  if (!check.brands.includes(name)) check.brands.push(name);
  return undefined;
}

/** Finds the method that `this.name` is, and makes sure that there is such a member if the file can tell. */
export function resolveOwn(
  check: Check,
  { owner, static: isStatic }: Setting,
  { hierarchy, suggest }: Context,
): Problem | undefined {
  const node = unwrap(check.expression.node);
  if (!owner || node.type !== "MemberExpression" || node.computed || node.object.type !== "ThisExpression")
    return undefined;
  const name = (node.property.type === "PrivateIdentifier" ? "#" : "") + node.property.name;
  const lineage = hierarchy.lineage(owner);
  const tables = lineage.map((type) => hierarchy.outline(type)[isStatic ? "statics" : "instance"]);
  const member = tables.find((table) => table.has(name))?.get(name);
  if (member && isMethod(member) && member.kind === "method") check.method = member.value;
  if (member || lineage.at(-1)!.superClass || name.startsWith("#")) return undefined;
  return [
    "unknownMember",
    nameOf(owner) || "The class",
    name,
    suggest(name, () => tables.flatMap((table) => [...table.keys()])),
  ];
}
