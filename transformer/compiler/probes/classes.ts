// The probes of a class: two more methods, one for each side, in which `this` and private names mean what they do in tags.
import type { Fix } from "../../diagnostics/diagnostic.js";
import type { Check, ClassPlan, Member, RulePlan } from "../../plan/plan.js";
import { type ClassNode, type Node, closest, isMethod, keyName, parentOf, startOf } from "../../source/tree.js";
import { callProbes, docBefore } from "./calls.js";
import { type Code, type Insertion, type Meaning, code } from "./code.js";
import { conditionsProbe, postconditionsProbe } from "./conditions.js";
import type { Setting } from "./expression.js";
import { listedProbes } from "./listed.js";
import { validatorProbe } from "./validators.js";

export const onThis = (key: string): string => (key.startsWith("#") ? `this.${key}` : `this[${JSON.stringify(key)}]`);

export function methods(node: ClassNode, instance: Code[], statics: Code[]): Insertion {
  const method = (prefix: string, body: Code[]): Code =>
    body.length > 0 ? code`${prefix}[$probe.key()]() {\n${body}}\n` : "";
  return { at: node.body.end - 1, code: [method("", instance), method("static ", statics)] };
}

export function classProbes(plan: ClassPlan, around: Setting, vouchedFor?: Set<Check>): Insertion {
  const setting = { ...around, filledLater: plan.filledLater.map(({ key }) => key) };
  const { instance, statics } = listedProbes(plan, setting);
  const conditions = plan.invariants.filter(({ check }) => check.form === "condition").map(({ check }) => check);

  for (const rule of plan.invariants) {
    const { check, field } = rule;
    if (vouchedFor?.has(check)) continue;
    // A parameter property is probed as a parameter.
    if (check.form === "condition" || field?.node.type === "TSParameterProperty") continue;
    const name = field ? (field.key ?? "this field") : `an instance of ${plan.name || "this class"}`;
    if (field) instance.push(validatorProbe(check, { name, self: "this", given: [valueOf(rule, setting)] }, setting));
    else if (check.form === "own") instance.push(validatorProbe(check, { name, self: "this", given: [] }, setting));
    else {
      // The prototype has `any` for each type parameter, so `Heap<unknown>` will do for the validator of a `Heap<T>`.
      const given = ["this.prototype", "$probe.any"];
      statics.push(validatorProbe(check, { name, self: "$probe.any", given }, setting));
    }
  }
  for (const member of plan.members)
    if (member.rules.length > 0 || member.revalidates)
      (member.static ? statics : instance).push(memberProbes(member, plan.node, setting));
  for (const { name, rule } of plan.inherited) {
    const subject = { name: `the calls of ${name}`, self: "this", given: { like: onThis(name) } };
    instance.push(validatorProbe(rule.check, subject, setting));
  }
  for (const rule of plan.acrossCalls) instance.push(postconditionsProbe([rule], "$probe.any", setting));
  // Last, so that nothing else is narrowed by them.
  if (conditions.length > 0) instance.push(conditionsProbe(conditions, setting));
  return methods(plan.node, instance, statics);
}

export function valueOf({ field, optional, filledLater, nullable }: RulePlan, { javascript }: Setting): string {
  if (field?.key === undefined) return "$probe.any";
  if (nullable) return `$probe.present(${onThis(field.key)})`;
  return optional || filledLater || javascript ? `$probe.given(${onThis(field.key)})` : onThis(field.key);
}

function memberProbes(member: Member, owner: ClassNode, setting: Setting): Code {
  const { key, kind, node } = member;
  const reached = key === undefined || kind === "constructor" ? undefined : onThis(key);
  const overloaded = owner.body.body.some(
    (other) => other !== node && isMethod(other) && !other.value.body && keyName(other.key, other.computed) === key,
  );
  const probes = callProbes(
    member,
    {
      self: kind === "constructor" ? "void 0" : "this",
      callee: reached && kind === "getter" ? `() => ${reached}` : kind === "setter" ? undefined : reached,
      sharesThis: true,
      docEnd: (
        (node.type === "AssignmentExpression" && closest(node, ({ type }) => type === "ExpressionStatement")) ||
        node
      ).start,
      overloaded,
    },
    setting,
  );
  // Rules in brackets for a member that has no function of its own.
  const value = reached ?? "$probe.any";
  const subject = {
    name: `the calls of ${member.name}`,
    self: "this",
    given: kind === "accessor" ? [value] : { like: value },
  };
  return [
    probes,
    member.rules.filter(({ signature }) => !signature).map(({ check }) => validatorProbe(check, subject, setting)),
  ];
}

/** Marks a class that has invariants. Its subclasses inherit the mark, through any file, alias or mixin. */
export function invariantMark({ node }: ClassPlan): Insertion {
  return { at: node.body.end - 1, code: "static $checked = $probe.any;" };
}

/** Fails if an untagged class has inherited the mark. */
export function markProbe(node: ClassNode, name: string, text: string): Insertion {
  const problem: Meaning["problem"] = () => ["untaggedSubclass", name];
  const meaning = { place: node.superClass!, group: node, rank: 0, problem, fixes: [tagging(node, "super", text)] };
  return methods(node, [], [{ text: "$probe.base(this).unchecked;", meaning }]);
}

/** Adds `@validatedBy` with `name` to the JSDoc of a class or a type, or gives it one. */
export function tagging(node: Node, name: string, text: string): Fix {
  const tag = `@validatedBy ${name}`;
  const start = startOf(parentOf(node)!.type.startsWith("Export") ? parentOf(node)! : node);
  const fix = { title: `Tag it ${tag}`, length: 0 };
  const before = text.slice(0, start);
  // The line break and indent before the class, if it starts a line.
  const gap = /\r?\n[^\S\n]*$/.exec(before.slice(-200))?.[0] ?? " ";
  const doc = docBefore(text, start);
  if (!doc) return { ...fix, start, text: `/** ${tag} */${gap}` };
  const close = before.trimEnd().length - "*/".length;
  return { ...fix, start: close, text: doc.includes("\n") ? `* ${tag}${gap} ` : ` ${tag} ` };
}
