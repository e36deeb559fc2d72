// The contract of an interface or a type alias. It lives in a function declaration, so it is there even in an import cycle.
import { contractExport } from "../../runtime/base/protocol.js";
import { postReadsThis, returnsPromise } from "../plan/overlap.js";
import type { TypeMember, TypePlan } from "../plan/plan.js";
import { type Node, closest, keyName, parametersOf } from "../source/tree.js";
import { signaturesOf, statementOf } from "../source/types.js";
import { type RuleList, createRuleList } from "./rule-list.js";
import { join, literal, object, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

export function writeType(plan: TypePlan, writer: Writer): void {
  const { name, declarations, members } = plan;
  const statement = statementOf(declarations[0]!);
  const holder = writer.holderOf(plan);
  const properties = declarations
    .flatMap(signaturesOf)
    .flatMap((node) => (node.type === "TSPropertySignature" && keyName(node.key, node.computed)) || []);
  // Another module may use the contract before any line of this one has run.
  const rules = createRuleList(
    `${holder}()`,
    closest(statement, ({ type }) => type === "Program")!,
    writer,
    new Set(properties),
  );
  const keyOf = ({ node, key }: { node: Node; key: string | undefined }): string => {
    const { start, end } = (node as Node & { key: Node }).key;
    return key === undefined ? writer.source.code.slice(start, end).replace(/\s+/g, " ") : literal(key);
  };

  plan.invariants.forEach((rule, index) => rules.addInvariant(rule, rule.field && keyOf(rule.field), index > 0));
  plan.acrossCalls.forEach(rules.addAcrossCalls);
  const calls = members.flatMap((member) => addRules(member, keyOf(member), rules, writer) ?? []);
  const unvalidated = members.flatMap((member) =>
    member.exemption ? `[${keyOf(member)}, ${member.exemption}, "${member.slot}"]` : [],
  );
  const spec = object({
    name: literal(name),
    isType: "true",
    countsCalls:
      members.some((member) =>
        member.rules.some((rule) => postReadsThis(rule) && returnsPromise(rule.signature, writer.source.code)),
      ) && "true",
    unvalidated: unvalidated.length > 0 && `[${unvalidated.join(", ")}]`,
    calls: calls.length > 0 && `[${calls.join(", ")}]`,
    rules: rules.code(),
  });
  const made = `${writer.imports.newContract()}.define(void 0, ${spec})`;
  writer.declareBefore(statement, uncounted(`function ${holder}() { return ${holder}.contract ??= ${made}; }`));
  for (const exported of plan.exports) writer.imports.exportAs(holder, contractExport(exported));
}

/** Adds a member's rules. If they have one signature of plain parameters, it gives the code of their `CallRules`. */
function addRules(member: TypeMember, key: string, rules: RuleList, { names }: Writer): string | undefined {
  const [signature, other] = new Set(member.rules.map((rule) => rule.signature!));
  const parameters = signature ? parametersOf(signature).map((each) => each.type === "Identifier" && each.name) : [];
  const isPlain = !!signature && !other && member.kind === "method" && parameters.every(Boolean);
  const callable = isPlain ? { ...member, body: signature } : member;
  const added = member.rules.map((plan) => ({ plan, ...rules.addCallRule(plan, callable, key, "this", "arguments") }));
  if (!isPlain) return undefined;

  const [saved, result] = [names.local("saved"), names.local("result")];
  const posts = added.filter(({ plan }) => plan.kind === "postcondition");
  const before = join(
    ...added
      .filter((each) => !posts.includes(each))
      .map(({ test }) => `${test}?.raise(this, ${key}, arguments, "entry");`),
    `return [${posts.map(({ test }) => test).join(", ")}];`,
  );
  const after = posts.flatMap(({ plan, rule }, index) =>
    plan.onThrow ? [] : `${rule}.after(${saved}[${index}], ${result})`,
  );
  return `[${key}, { before(${parameters.join(", ")}) { ${before} }, after(${saved}, ${result}) { return ${after.join(" ?? ")}; } }]`;
}
