// The contract of an interface or a type alias. It lives in a function declaration, so it is there even in an import cycle.
import { contractExport } from "../../runtime/base/protocol.js";
import { postReadsThis, returnsPromise } from "../plan/overlap.js";
import type { TypePlan } from "../plan/plan.js";
import { type Node, closest } from "../source/tree.js";
import { statementOf } from "../source/types.js";
import { createRuleList } from "./rule-list.js";
import { literal, object, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

export function writeType(plan: TypePlan, writer: Writer): void {
  const { name, declarations, members } = plan;
  const statement = statementOf(declarations[0]!);
  const holder = writer.holderOf(plan);
  // Another module may use the contract before any line of this one has run.
  const rules = createRuleList(
    `${holder}()`,
    closest(statement, ({ type }) => type === "Program")!,
    writer,
  );
  const keyOf = ({ node, key }: { node: Node; key: string | undefined }): string => {
    const { start, end } = (node as Node & { key: Node }).key;
    return key === undefined ? writer.source.code.slice(start, end).replace(/\s+/g, " ") : literal(key);
  };

  plan.invariants.forEach((rule, index) => rules.addInvariant(rule, rule.field && keyOf(rule.field), index > 0));
  plan.acrossCalls.forEach(rules.addAcrossCalls);
  for (const member of members)
    for (const rule of member.rules) rules.addCallRule(rule, member, keyOf(member), "this", "arguments");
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
    rules: rules.code(),
  });
  const made = `${writer.imports.newContract()}.define(void 0, ${spec})`;
  writer.declareBefore(statement, uncounted(`function ${holder}() { return ${holder}.contract ??= ${made}; }`));
  for (const exported of plan.exports) writer.imports.exportAs(holder, contractExport(exported));
}
