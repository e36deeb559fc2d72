import { dataOf } from "../plan/may-call.js";
import { postReadsThis } from "../plan/overlap.js";
import type { Callable, Check, Member, RulePlan, TypeMember } from "../plan/plan.js";
import { type Node, isClass, parametersOf, partsOf } from "../source/tree.js";
import { sourceOf } from "../tags/expression.js";
import { partsOfCondition, print } from "./expression.js";
import { inputsOf } from "./inputs.js";
import { lateNames } from "./late-names.js";
import { writeTest } from "./rule-test.js";
import { literal, object } from "./text.js";
import type { Writer } from "./writer.js";

export interface RuleCode {
  /** The runtime's object for the rule. */
  rule: string;
  /** The call that runs it, or for a postcondition the half that runs on entry. */
  test: string;
}

/** The rules of one class or function, gathered into the list that the runtime is given. */
export interface RuleList {
  /** `key` is the code of the key of the field that it guards. */
  addInvariant(rule: RulePlan, key: string | undefined, follows: boolean): void;
  addAcrossCalls(rule: RulePlan): void;
  /**
   * Adds a rule for calls, and gives the code that runs it. `key` is the code of the key of a member that can be
   * overridden. `self` and `args` are the code of the object and of the arguments.
   */
  addCallRule(
    rule: RulePlan,
    callable: Callable | Member | TypeMember | undefined,
    key: string | undefined,
    self: string,
    args: string,
  ): RuleCode;
  code(): string;
}

/**
 * `contract` is the code of the object that will hold the rules, and `owner` the class or function.
 * `properties` are those of a type. Any of them may be a getter, which an invariant can run with checks on, since its
 * object is busy.
 */
export function createRuleList(contract: string, owner: Node, writer: Writer, properties?: Set<string>): RuleList {
  const specs: string[] = [];
  const makers = new Map<Check, number>();
  const fields = isClass(owner) ? dataOf(owner) : new Set<string>();

  function add(
    rule: RulePlan,
    more: Parameters<typeof object>[0],
    method: (waits: boolean) => string,
    pick?: string,
  ): string {
    const { kind, check } = rule;
    const { expression, form, note } = check;
    const { line, column } = writer.source.place(check.tag);
    const named = typeOrValue(check, contract, writer);
    const needs = named ? (check.imported ? [named] : []) : lateNames(check, owner, writer);
    // A tag for several places is still evaluated once.
    const maker = makers.get(check) ?? makers.set(check, specs.length).get(check)!;
    const make = (): string =>
      named ??
      (maker < specs.length ? `${contract}.own.rule${maker}.value()` : `(${print(check, expression.node, writer)})`);
    const parts =
      form === "condition" &&
      partsOfCondition(check).map((node) => literal(sourceOf(expression, node).replace(/\s+/g, " ")));
    const entries = {
      kind: literal(kind),
      text: literal(expression.text),
      at: literal(`${writer.path}:${line}:${column}`),
      note: note && literal(note),
      ...more,
      onThrow: rule.onThrow && "true",
      mayBeType: named && "true",
      nullable: named && rule.nullable && "true",
      parts: parts && `[${parts.join(", ")}]`,
      make: (form === "made" || form === "name") && `() => ${make()}`,
      needs: needs.length > 0 && `() => [${needs.join(", ")}]`,
    };
    return `${contract}.own.rule${specs.push(object(entries, pick, method(needs.length > 0))) - 1}`;
  }

  return {
    addInvariant(rule, key, follows) {
      const name = rule.field?.key;
      const field = name && /^(#|[a-z_$][\w$]*$)/i.test(name) ? `.${name}` : key && `[${key}]`;
      add(rule, { subject: key }, (waits) =>
        writeTest(rule, { inputs: [], field, follows, waits, constructs: false, data: properties ?? fields }, writer),
      );
    },
    addAcrossCalls(rule) {
      const across = rule.members ? `[${rule.members.map(({ name }) => literal(name)).join(", ")}]` : "true";
      add(rule, { across }, (waits) =>
        writeTest(
          rule,
          { inputs: [], field: undefined, follows: false, waits, constructs: false, data: fields },
          writer,
        ),
      );
    },
    addCallRule(rule, callable, key, self, args) {
      const member = callable && "slot" in callable ? callable : undefined;
      const { names, own, usualCount, pick } = inputsOf(rule, callable?.body, args, writer);
      const constructs = member?.kind === "constructor" && rule.kind !== "postcondition";
      const data = member?.static ? new Set<string>() : fields;
      const more = {
        member: key,
        slot: member && member.slot !== "value" && literal(member.slot),
        static: member?.static && "true",
        readsThis: postReadsThis(rule) && "true",
        inherited: !callable && "true",
        subject: rule.parameter !== undefined && literal(parameterName(rule)),
        index: rule.parameter,
      };
      const test = (waits: boolean): string =>
        writeTest(rule, { inputs: names, field: undefined, follows: false, waits, constructs, data }, writer);
      const code = add(rule, more, test, key || !own ? pick : undefined);
      if (!own) return { rule: code, test: `${code}.run(${self}, ${args})` };
      const call = (inputs: string[]): string => `${code}.test(${[self, ...inputs].join(", ")})`;
      if (usualCount === undefined) return { rule: code, test: call(own) };
      // Two calls, because V8 makes no `arguments` object for a branch that has never run.
      return { rule: code, test: `(${args}.length === ${usualCount} ? ${call(own)} : ${call(own.with(0, args))})` };
    },
    code: () => `[${specs.join(", ")}]`,
  };
}

/** The code for a name that is a tagged type's, or may be. */
function typeOrValue({ type, imported }: Check, contract: string, writer: Writer): string | undefined {
  if (type) return `${writer.holderOf(type)}().type`;
  return (
    imported &&
    `${contract}.imported(${writer.imports.local(imported.specifier, undefined)}, ${literal(imported.name)})`
  );
}

function parameterName({ signature, parameter }: RulePlan): string {
  const { pattern } = partsOf(parametersOf(signature!)[parameter!]!);
  return pattern.type === "Identifier" ? pattern.name : `${parameter! + 1}`;
}
