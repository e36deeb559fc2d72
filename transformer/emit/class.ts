import { BODILESS, HOLD, INHERITS } from "../../runtime/protocol.js";
import { seesCall } from "../plan/arity.js";
import type { ClassPlan, Member } from "../plan/plan.js";
import { hostStatement } from "../source/host-statement.js";
import { type Node, isField, keyName, walkOwnCode } from "../source/tree.js";
import { writeBody } from "./body.js";
import { writeConstructor } from "./constructor.js";
import { sizeOf } from "./edits.js";
import { createRuleList } from "./rule-list.js";
import { join, literal, object } from "./text.js";
import type { Writer } from "./writer.js";

export function writeClass(plan: ClassPlan, writer: Writer): void {
  const { node, full } = plan;
  const { edits, options } = writer;
  const site = writer.names.fresh(plan.name || "class");
  const rules = createRuleList(site, node, writer);
  declareSite(plan, site, writer);

  const computed = new Map<Node, string>();
  /** The code of the runtime's record of a computed name. */
  const recordOf = (member: Node): string => {
    const { key } = member as Node & { key: Node };
    if (!computed.has(member)) {
      edits.wrap(key, `${site}.key(${computed.size}, `, ")", sizeOf(member));
      computed.set(member, `${site}.computed[${computed.size}]`);
    }
    return computed.get(member)!;
  };
  const keyOf = ({ node: member, key }: { node: Node; key: string | undefined }): string => {
    if (key !== undefined) return literal(key);
    const { start, end } = (member as Node & { key: Node }).key;
    // The compiler drops an abstract member, and its name with it. Such a name can only be a constant.
    const dropped =
      member.type.startsWith("TSAbstract") ||
      ("value" in member && (member.value as Node | null)?.type === "TSEmptyBodyFunctionExpression");
    return dropped ? writer.source.code.slice(start, end).replace(/\s+/g, " ") : `${recordOf(member)}.key`;
  };

  plan.invariants.forEach((rule, index) =>
    rules.addInvariant(rule, rule.field && keyOf(rule.field), index > 0 || !!node.superClass),
  );
  for (const { name, rule } of plan.inherited) rules.addCallRule(rule, undefined, literal(name), "this", "arguments");
  const added = writeConstructor(plan, site, rules, writer);
  const sights = plan.invariants.map(seesCall);
  const seen = sights.includes("yes") ? "yes" : sights.includes("maybe") ? "maybe" : "no";
  for (const member of plan.members) {
    const skips = full ? member.skips : undefined;
    if (member.kind === "constructor" || (skips === undefined && member.rules.length === 0 && !member.inherits))
      continue;
    const record = member.key === undefined && member.body ? recordOf(member.node) : undefined;
    const key = member.name.startsWith("#") ? undefined : keyOf(member);
    const label = record ? `${record}.label` : literal(member.name);
    writeBody(
      member,
      { site, self: "this", label, key, skips, computedBits: record && `${record}.bits`, seen },
      rules,
      writer,
    );
  }

  const members = [...plan.hidden, ...plan.members].flatMap((member) =>
    unusual(member, options.getters).map((rest) => `[${keyOf(member)}, ${rest}]`),
  );
  const own = plan.members.find(({ kind }) => kind === "constructor");
  const spec = object({
    name: literal(plan.name),
    anonymous: !node.id && "true",
    full: full && "true",
    construct: own ? own.skips || undefined : !!node.superClass && '"implicit"',
    decorated: node.body.body.some((member) => "decorators" in member && member.decorators.length > 0) && "true",
    entry: options.entry === false && "false",
    getters: options.getters && "true",
    members: members.length > 0 && `[${members.join(", ")}]`,
    privates: privatesReader(plan, writer),
    rules: rules.code(),
  });
  const inside = { start: node.body.start + 1, end: node.body.end - 1 };
  edits.wrap(inside, ` ${join(`static { ${site}.define(this, ${spec}); }`, added)}`, "", sizeOf(node));
  const decorator = node.decorators.at(-1);
  if (added && decorator) edits.wrap(decorator, "", ` @${site}.inheritMetadata `, sizeOf(node));
}

/** Each evaluation of a class, as in a mixin, gets a site of its own. */
function declareSite({ node }: ClassPlan, site: string, writer: Writer): void {
  let suspends = false;
  walkOwnCode(node, ({ type }) => void (suspends ||= type === "AwaitExpression" || type === "YieldExpression"));
  const made = writer.imports.newSite();
  if (node.type === "ClassDeclaration" || suspends)
    writer.declareBefore(hostStatement(node), `const ${site} = ${made};`);
  else writer.edits.wrap(node, `(((${site}) => `, `)(${made}))`, sizeOf(node));
}

/** The bits and slots of a member that the runtime cannot tell from its name. */
function unusual(
  { kind, name, slot, static: isStatic, skips = 0, why, inherits }: Member,
  getters: boolean | undefined,
): string[] {
  if (kind === "constructor" || isStatic || name.startsWith("#")) return [];
  const declared = why !== undefined && /^(private|protected|@)/.test(why) ? skips & HOLD : 0;
  const bits = declared | (inherits ? INHERITS : 0) | (kind === "accessor" ? BODILESS : 0);
  const slots = kind === "accessor" && getters ? ["get", "set"] : [slot];
  return bits === 0 ? [] : slots.map((each) => (each === "value" ? `${bits}` : `${bits}, "${each}"`));
}

/** A function that reads the state which reflection cannot, for previews and snapshots. */
function privatesReader({ node }: ClassPlan, { names, options }: Writer): string | false {
  const self = names.local("self");
  const entries = node.body.body.flatMap((member) => {
    if (!isField(member) || member.static || member.computed) return [];
    // Reading an `accessor` must run no decorator and no check.
    const isAccessor = member.type === "AccessorProperty";
    if (isAccessor ? member.decorators.length > 0 || options.getters : member.key.type !== "PrivateIdentifier")
      return [];
    const name = keyName(member.key, false)!;
    return `${literal(name)}: ${self}${member.key.type === "Literal" ? `[${literal(name)}]` : `.${name}`}`;
  });
  return entries.length > 0 && `(${self}) => ({ ${entries.join(", ")} })`;
}
