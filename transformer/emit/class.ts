import { nameOfCall } from "../../runtime/base/members.js";
import { BODILESS, HOLD, INHERITS } from "../../runtime/base/protocol.js";
import type { ClassPlan, Member } from "../plan/plan.js";
import { hostStatement } from "../source/host-statement.js";
import { type Node, closest, isField, isFunction, keyName, walkOwnCode } from "../source/tree.js";
import { hasCallChecks, writeBody } from "./body.js";
import { writeCallback, writeReader } from "./callback.js";
import { writeConstructor } from "./constructor.js";
import { sizeOf } from "./edits.js";
import { writeFactory } from "./factory.js";
import { createRuleList } from "./rule-list.js";
import { join, literal, object, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

export function writeClass(plan: ClassPlan, writer: Writer): void {
  const { node, full, countsCalls, readers } = plan;
  const { edits, options } = writer;
  const contract = writer.names.fresh(plan.name || "class");
  const rules = createRuleList(contract, node, writer);
  declareContract(plan, contract, writer);

  const computed = new Map<Node, string>();
  /** The code of the runtime's record of a computed name. */
  const recordOf = (member: Node): string => {
    const { key } = member as Node & { key: Node };
    if (!computed.has(member)) {
      edits.wrap(key, `${contract}.key(${computed.size}, `, ")", sizeOf(member));
      computed.set(member, `${contract}.computed[${computed.size}]`);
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
  const added = writeConstructor(plan, contract, rules, writer);
  const hasValidator = plan.invariants.some(({ field, check }) => !field && check.form !== "condition");
  const asyncMembers = new Set(plan.members.flatMap(({ key, body }) => (body?.async && !body.generator && key) || []));
  readers.forEach(({ body }, index) => writeReader(body, index, contract, writer));
  for (const callback of plan.callbacks) writeCallback(callback, contract, writer);
  for (const member of plan.members) {
    const skips = bitsOf(member, plan);
    if (member.kind === "constructor" || (skips === undefined && !hasCallChecks(member) && !member.factory)) continue;
    const record = member.key === undefined && member.body ? recordOf(member.node) : undefined;
    const key = member.name.startsWith("#") ? undefined : keyOf(member);
    const label = record ? `${record}.label` : literal(member.name);
    const name = record ? undefined : literal(nameOfCall(member.name, member.slot));
    const computedBits = record && `${record}.bits`;
    writeBody(
      member,
      { contract, self: "this", label, name, key, skips, computedBits, hasValidator, asyncMembers },
      rules,
      writer,
    );
  }

  for (const { name, factory } of plan.staticFactories)
    writeFactory(factory, { contract, self: "this", label: literal(name), args: "[]" }, writer);

  const members = [...plan.hidden, ...plan.members].flatMap((member) =>
    unusual(member, options.getters).map((rest) => `[${keyOf(member)}, ${rest}]`),
  );
  const unvalidated = plan.members.flatMap((member) =>
    withSlots(member, member.skipsFrom ? member.exemption : 0, options.getters).map(
      (rest) => `[${keyOf(member)}, ${rest}]`,
    ),
  );
  const own = plan.members.find(({ kind }) => kind === "constructor") ?? plan.exempt.find(isConstructor);
  const exempt = plan.exempt.flatMap((each) => (isConstructor(each) ? [] : `[${literal(each.name)}, ${each.skips}]`));
  const self = writer.names.local("self");
  const filledLater = plan.filledLater.flatMap(({ key }) =>
    key === undefined ? [] : key.startsWith("#") ? `${self}.${key}` : `${self}[${literal(key)}]`,
  );
  const spec = object({
    name: literal(plan.name),
    anonymous: !node.id && "true",
    full: full && "true",
    countsCalls: countsCalls && "true",
    readers: readers.length > 0 && `[${readers.map(({ isRead }) => String(isRead)).join(", ")}]`,
    typeOf:
      (full || countsCalls) && `(${self}) => { try { if (!${self}.__v_raw) return ${self}.constructor; } catch {} }`,
    construct: own ? own.skips || undefined : !!node.superClass && '"implicit"',
    decorated: node.body.body.some((member) => "decorators" in member && member.decorators.length > 0) && "true",
    entry: options.entry === false && "false",
    getters: options.getters && "true",
    members: members.length > 0 && `[${members.join(", ")}]`,
    exempt: exempt.length > 0 && `[${exempt.join(", ")}]`,
    unvalidated: unvalidated.length > 0 && `[${unvalidated.join(", ")}]`,
    filledLater: filledLater.length > 0 && `(${self}) => [${filledLater.join(", ")}]`,
    privates: privatesReader(plan, writer),
    rules: rules.code(),
  });
  const inside = { start: node.body.start + 1, end: node.body.end - 1 };
  edits.wrap(
    inside,
    ` ${join(`static { ${uncounted(`${contract}.define(this, ${spec});`)} }`, uncounted(added))}`,
    "",
    sizeOf(node),
  );
  const decorator = node.decorators.at(-1);
  if (added && decorator) edits.wrap(decorator, "", ` @${contract}.inheritMetadata `, sizeOf(node));
}

const isConstructor = ({ name }: { name: string }): boolean => name === "constructor";

/** How a member takes part in marking its object as busy and checking it, if it does. */
function bitsOf({ skips, exemption = 0 }: Member, { full, countsCalls }: ClassPlan): number | undefined {
  if (skips === undefined) return undefined;
  return full ? skips | exemption : countsCalls ? HOLD : undefined;
}

/** Each evaluation of a class, as in a mixin, gets a contract of its own. */
function declareContract({ node }: ClassPlan, contract: string, writer: Writer): void {
  const made = writer.imports.newContract();
  const host = hostStatement(node);
  // In a loop's head, a default value or a field, one run of the statement can evaluate the class many times.
  const around = closest(node, (each) => each === host || isField(each) || isFunction(each))!;
  const repeats = around !== host || isFunction(host) || /^(For|While|DoWhile)/.test(host.type);
  let suspends = false;
  walkOwnCode(node, ({ type }) => void (suspends ||= type === "AwaitExpression" || type === "YieldExpression"));
  if (repeats && !suspends) writer.edits.wrap(node, `(((${contract}) => `, `)(${made}))`, sizeOf(node));
  else writer.declareBefore(host, uncounted(`const ${contract} = ${made};`));
}

/** The bits and slots of a member that the runtime cannot tell from its name. */
function unusual(member: Member, getters: boolean | undefined): string[] {
  const { kind, skips = 0, skipsFrom, inherits } = member;
  const declared = skipsFrom ? skips & HOLD : 0;
  return withSlots(member, declared | (inherits ? INHERITS : 0) | (kind === "accessor" ? BODILESS : 0), getters);
}

/** `bits` with each slot of a member that can be overridden, as code. */
function withSlots(
  { kind, name, slot, static: isStatic }: Member,
  bits: number | undefined,
  getters: boolean | undefined,
): string[] {
  if (!bits || kind === "constructor" || isStatic || name.startsWith("#")) return [];
  const slots = kind === "accessor" && getters ? ["get", "set"] : [slot];
  return slots.map((each) => (each === "value" ? `${bits}` : `${bits}, "${each}"`));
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
