// The probes for the rules of a function or member. They stand beside it, around a copy of its signature: inside its
// body, its locals would hide the names in its tags, and an abstract member or an overload has no body at all.
import type { Callable, Check, RulePlan } from "../../plan/plan.js";
import { type FunctionNode, type Node, boundNames, parametersOf, partsOf } from "../../source/tree.js";
import { type Code, code } from "./code.js";
import { conditionsProbe, postconditionsProbe, targetsProbe } from "./conditions.js";
import type { Setting } from "./expression.js";
import { validatorProbe } from "./validators.js";

/** How a probe reaches the thing that is called. */
export interface Access {
  /** The validators' `this`. */
  self: string;
  /** An expression for the function itself, if there is one. */
  callee: string | undefined;
  /** Whether the function's own `this` is the probe's. */
  sharesThis: boolean;
  /** Where its JSDoc ends, which in JavaScript holds its types. */
  docEnd: number;
  overloaded: boolean;
}

export function callProbes(callable: Callable, access: Access, setting: Setting): Code {
  const signatures = new Set(callable.rules.flatMap(({ signature }) => signature ?? []));
  if (callable.revalidates && callable.body) signatures.add(callable.body);
  return [...signatures].map((signature) => {
    const rules = callable.rules.filter((rule) => rule.signature === signature);
    const of = (kind: RulePlan["kind"]): Check[] =>
      rules.filter((rule) => rule.kind === kind).map(({ check }) => check);
    const doc = setting.javascript ? docBefore(setting.text, access.docEnd) : "";
    // To infer a result, the compiler checks the body once more.
    const needsResult = setting.typing || rules.some(({ check }) => check.references.some(({ to }) => to === "result"));
    const result = needsResult ? resultOf(signature, callable.body ?? signature, doc, access, setting) : "$probe.any";
    const rest = parametersOf(signature).find((parameter) => partsOf(parameter).rest);
    const restName = rest && partsOf(rest).pattern.type === "Identifier" ? boundNames(rest)[0]! : "$probe.any";
    const ownThis = signature.params.length > parametersOf(signature).length || /@this\b/.test(doc);

    const validators = rules
      .filter(({ kind }) => kind === "arguments")
      .map((rule) => {
        const given = givenTo(rule, signature, setting);
        const [parameter] = parametersOf(signature).slice(rule.parameter ?? Infinity);
        const name = parameter ? boundNames(parameter).join(", ") : `the calls of ${callable.name}`;
        // The implementation of an overloaded function declares wider types than any call can have.
        const loose = access.overloaded && signature === callable.body;
        return validatorProbe(rule.check, { name, self: ownThis ? "$probe.any" : access.self, given, loose }, setting);
      });
    const targets = (signature === callable.body && callable.revalidates?.targets) || [];
    return code`{
${doc}
const $copy = ${head(signature, access.sharesThis && !ownThis, setting)} {
${conditionsProbe(of("precondition"), setting)}${targetsProbe(targets, setting)}
${postconditionsProbe(
  rules.filter(({ kind }) => kind === "postcondition"),
  result,
  setting,
)}return ${restName};
};
${validators}}`;
  });
}

function head(signature: FunctionNode, arrow: boolean, { text, javascript }: Setting): string {
  const slice = ({ start, end }: Pick<Node, "start" | "end">): string => text.slice(start, end);
  const parameters = signature.params.map((parameter) => {
    const inner = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
    const start = Math.max(inner.start, inner.decorators?.at(-1)?.end ?? 0);
    return (javascript ? docBefore(text, start) : "") + slice({ start, end: inner.end });
  });
  // The comma keeps a .tsx file from reading them as an element.
  const types = signature.typeParameters ? `<${signature.typeParameters.params.map(slice).join(", ")},>` : "";
  return arrow ? `${types}(${parameters.join(", ")}) =>` : `function ${types}(${parameters.join(", ")})`;
}

/** The JSDoc comment that ends just before `offset`, if one does. */
export function docBefore(text: string, offset: number): string {
  const start = text.lastIndexOf("/**", offset - 1);
  const end = start < 0 ? Infinity : text.indexOf("*/", start) + 2;
  return end <= offset && /^\s*$/.test(text.slice(end, offset)) ? text.slice(start, end) : "";
}

function givenTo(rule: RulePlan, signature: FunctionNode, { javascript }: Setting): string[] {
  const values = parametersOf(signature).map((parameter, index) => {
    const { rest, fallback } = partsOf(parameter);
    if (rest) return `${rule.parameter === undefined ? "..." : ""}$probe.result($copy)`;
    const value = `$probe.parameters($copy)[${index}]`;
    if (rule.nullable && index === (rule.parameter ?? 0)) return `$probe.present(${value})`;
    return fallback || rule.optional || javascript ? `$probe.given(${value})` : value;
  });
  return rule.parameter === undefined ? values : [values[rule.parameter]!];
}

/** An expression with the type of `result`, or `any` where that cannot be had. */
function resultOf(
  signature: FunctionNode,
  body: FunctionNode,
  doc: string,
  { callee, overloaded }: Access,
  { text }: Setting,
): string {
  const type = signature.returnType?.typeAnnotation;
  if (body.generator || type?.type === "TSTypePredicate") return "$probe.any";
  // Seen from outside, a function's own type parameters are not those of the copy, and its overloads hide its result.
  if (!type && (!callee || overloaded || signature.typeParameters || /@template\b/.test(doc))) return "$probe.any";
  const written = type && text.slice(type.start, type.end);
  const value = written ? `($probe.any as ${written})` : `$probe.result(${callee})`;
  return `$probe.awaited(${value})`;
}
