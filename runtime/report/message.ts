import { isErrorObject, isObject, lookUp, orUndefined } from "../base/values.js";
import { errorText } from "./contents.js";
import { type Failure, UNEVALUATED } from "./failure.js";
import { helpFor } from "./help.js";
import { clip, show } from "./preview.js";

/** The most characters in a message. */
const LIMIT = 3900;

const labelled = (label: string, text: string): string => `  ${(label && `${label}:`).padEnd(11)}${text}`;

export function message(failure: Failure): string {
  const reason = reasonFor(failure);
  const help = helpFor(failure);
  const first = `${headline(failure)}: ${clip(reason, 500)}`;
  const last = [
    ...(help ? [labelled("help", help)] : []),
    ...(failure.rule.kind === "invariant" ? [labelled("explain", `VALIDATED_BY_EXPLAIN=${selector(failure)}`)] : []),
  ];
  let room = LIMIT - [first, ...last].join("\n").length;
  return [first, ...details(failure, reason).filter((line) => (room -= line.length + 1) > 0), ...last].join("\n");
}

function details(failure: Failure, reason: string): string[] {
  const { rule, target, when, args, history, values } = failure;
  const { parts = [], note, at } = rule;
  const lines: string[] = [];
  const add = (label: string, ...texts: string[]): void =>
    texts.forEach((text, index) => lines.push(labelled(index === 0 ? label : "", text)));

  const evaluated = parts.flatMap((part, index) =>
    values[index] === UNEVALUATED ? [] : `${clip(part, 60)} = ${show(values[index], 80)}`,
  );
  add("values", ...[...new Set(evaluated)].slice(0, 10));
  if (when === "throw") add("thrown", show(failure.thrown, 200));
  if (args.length > 0) add("arguments", show(args, 300).replace(/^\[|\]$/g, ""));
  if (history?.valid && (!blamesCall(failure) || history.gap))
    add("valid", `after call ${history.valid.call}, ${callText(history.valid.member, failure)}`);
  if (failure.changes) add("changed", ...failure.changes);
  if (history?.changes) add("changed", ...(history.changes.length > 0 ? history.changes : ["nothing in the object"]));
  if (isObject(target) && typeof target !== "function") add("state", show(target, 600));
  add("tag", clip(at, 200) + (note && note !== reason ? ` - ${clip(note, 300)}` : ""));
  if (failure.adopted && !blamesCall(failure)) {
    const name = clip(failure.className ?? "", 60);
    add("note", `the constructor of ${name} is not checked. To check it, tag the class @validatedBy super`);
  }
  return lines;
}

const blamesCall = ({ when }: Failure): boolean => when === "exit" || when === "throw";

function headline(failure: Failure): string {
  const { rule, member, when, history, actor } = failure;
  const name = clip(failure.className ?? "", 80);
  const place = rule.subject === undefined ? "" : clip(String(rule.subject), 60);
  const isOutside = actor?.role === "revalidates" || actor?.role === "factory";
  const isOwnFactory = actor?.role === "factory" && actor.className === failure.className;
  const call = callText(member, isOutside ? { className: actor.className, target: undefined } : failure);
  if (rule.kind !== "invariant") {
    const who = rule.kind === "postcondition" ? call : `${place ? `The argument ${place} of` : "The call to"} ${call}`;
    return `${who} broke ${clip(rule.text, 200)}`;
  }

  const what = clip(rule.text, 200) + (place && ` on ${place}`);
  const suspended = (failure.suspended ?? []).slice(0, 3).map((other) => `${clip(other, 60)}()`);
  const { brokenIn } = failure;
  const culprit =
    brokenIn && `${brokenIn.role === "callback" ? "a callback in " : ""}${callText(brokenIn.member, failure)}`;
  const after = culprit ? `, after ${culprit} left it invalid` : "";
  const during = (suspended.length > 0 ? `, with ${suspended.join(", ")} suspended` : "") + after;
  const sampled = history?.gap ? " (calls were sampled)" : "";
  if (when === "manual") return `${name} is invalid${during}: ${what}`;
  if (when === "entry") return `${name} was already invalid before ${call}${during}${sampled}: ${what}`;
  if (failure.brokenBy)
    return `${name} was still invalid after ${call}, as reported for ${callText(failure.brokenBy, failure)}${after}: ${what}`;
  const who = actor?.role === "callback" ? `A callback in ${call}` : call;
  return `${who}${sampled && " or a call that sampling skipped"} broke ${what}${isOutside && !isOwnFactory ? ` of ${name}` : ""}${during}`;
}

function callText(member: string, { className, target }: Pick<Failure, "className" | "target">): string {
  const owner = clip(className ?? "", 80);
  if (member === "constructor") return `new ${owner}()`;
  const name = clip(member, 80);
  const isAccessor = isObject(target) && orUndefined(() => "get" in lookUp(target, member)!);
  return (
    (member.startsWith("Symbol(") ? `${owner}[${name}]` : owner ? `${owner}.${name}` : name) + (isAccessor ? "" : "()")
  );
}

/** The reason for a value's failure to meet the contract of a type: the rule of that type which it broke, and why. */
export function reasonInType(failure: Pick<Failure, "rule" | "result" | "validatorThrew">): string {
  const { text, subject, at } = failure.rule;
  return `${text}${subject === undefined ? "" : ` on ${String(subject)}`} (${at}): ${reasonFor(failure)}`;
}

function reasonFor({ rule, result, validatorThrew }: Pick<Failure, "rule" | "result" | "validatorThrew">): string {
  if (isErrorObject(result)) return errorText(result) || show(result);
  if (typeof result === "string" && result) return result;
  if (validatorThrew) return `it threw ${show(result, 200)}`;
  return rule.note ?? `it ${rule.parts ? "is" : "returned"} ${show(result)}`;
}

/** The narrowest name for the calls to look at in a rerun. It is safe to paste into a shell. */
function selector(failure: Failure): string {
  const { className = "", member, history } = failure;
  const isSafe = (name: string): boolean => /^\w{1,80}$/.test(name);
  const name = isSafe(className) ? className : "all";
  if (!history?.repeatable) return blamesCall(failure) && isSafe(member) ? `${name}.${member}` : name;
  return `${name}:${blamesCall(failure) && !history.gap ? "" : `${history.valid?.call ?? 0}-`}${history.call}`;
}
