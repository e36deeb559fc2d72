import { suspendedCalls } from "../calls/suspended.js";
import type { Chain } from "../classes/chain.js";
import { UNSET } from "../rules/rule.js";
import { settings } from "../settings.js";
import { attempt, isObject, lookUp } from "../values.js";
import { errorText, isError } from "./contents.js";
import type { Failure } from "./failure.js";
import { clip, show } from "./preview.js";

export interface Context {
  className: string | undefined;
  chain: Chain | undefined;
  target: unknown;
  /** A call that was reported as having broken the object while this one was suspended. */
  brokenBy: string | undefined;
}

const LIMIT = 3900;

export function message(failure: Failure, context: Context): string {
  const { rule, when, args, history, values } = failure;
  const { kind, parts = [], note, at } = rule.spec;
  const { target, chain } = context;
  const waiting = kind === "invariant" ? suspendedCalls(target as object).slice(0, 3) : [];
  const suspended = waiting.map(({ member }) => `${clip(member, 60)}()`).join(", ");
  const reason = reasonFor(failure);

  const lines: string[] = [];
  const add = (label: string, text: unknown): unknown => text && lines.push(`  ${`${label}:`.padEnd(11)}${text}`);
  const list = (label: string, items: string[]): void =>
    items.forEach((item, index) => (index ? lines.push(" ".repeat(13) + item) : add(label, item)));

  const known = parts.flatMap((part, i) => (values[i] === UNSET ? [] : `${clip(part, 60)} = ${show(values[i], 80)}`));
  list("values", [...new Set(known)].slice(0, 10));
  add("thrown", when === "throw" && show(failure.thrown, 200));
  add("arguments", args.length > 0 && show(Array.from(args), 300).replace(/^\[|\]$/g, ""));
  if (history?.valid && (when === "entry" || when === "manual" || history.gap))
    add("valid", `after call ${history.valid.call}, ${callText(history.valid.member, context)}`);
  if (history?.changes) list("changed", history.changes.length > 0 ? history.changes : ["nothing in the object"]);
  add("state", isObject(target) && typeof target !== "function" && show(target, 600));
  add("tag", clip(at, 200) + (note && note !== reason ? ` - ${clip(note, 300)}` : ""));
  if (kind === "invariant" && !chain!.site && when !== "exit" && when !== "throw")
    add(
      "note",
      `the constructor of ${clip(chain!.name, 60)} is not checked. To check it, tag the class @validatedBy super`,
    );

  const first = `${headline(failure, context, suspended)}: ${clip(reason, 500)}`;
  const last =
    kind === "invariant" ? `  ${"explain:".padEnd(11)}VALIDATED_BY_EXPLAIN=${selector(failure, chain!)}` : "";
  let room = LIMIT - first.length - last.length;
  return [first, ...lines.filter((line) => (room -= line.length + 1) > 0), last].join("\n").trimEnd();
}

function headline(failure: Failure, context: Context, suspended: string): string {
  const { rule, member, when, history } = failure;
  const { kind, text, subject } = rule.spec;
  const call = callText(member, context);
  const name = clip(context.className ?? "", 80);
  const place = subject === undefined ? "" : clip(String(subject), 60);
  if (kind !== "invariant") {
    const who = kind === "postcondition" ? call : `${place ? `The argument ${place} of` : "The call to"} ${call}`;
    return `${who} broke ${clip(text, 200)}`;
  }
  const what = clip(text, 200) + (place && ` on ${place}`);
  const during = suspended && `, with ${suspended} suspended`;
  const sampled = history?.gap ? " (calls were sampled)" : "";
  if (when === "manual") return `${name} is invalid${during}: ${what}`;
  if (when === "entry") return `${name} was already invalid before ${call}${during}${sampled}: ${what}`;
  if (context.brokenBy)
    return `${name} was still invalid after ${call}, as reported for ${callText(context.brokenBy, context)}: ${what}`;
  return `${call}${sampled && " or a call that sampling skipped"} broke ${what}${during}`;
}

function callText(member: string, { className, target }: Context): string {
  const owner = clip(className ?? "", 80);
  if (member === "constructor") return `new ${owner}()`;
  const name = clip(member, 80);
  const isAccessor = isObject(target) && attempt(() => "get" in lookUp(target, member)!);
  return (
    (member.startsWith("Symbol(") ? `${owner}[${name}]` : owner ? `${owner}.${name}` : name) + (isAccessor ? "" : "()")
  );
}

function reasonFor({ rule, result, validatorThrew }: Failure): string {
  if (isError(result)) return errorText(result) || show(result);
  if (typeof result === "string" && result) return result;
  if (validatorThrew) return `it threw ${show(result, 200)}`;
  return rule.spec.note ?? `it ${rule.spec.parts ? "is" : "returned"} ${show(result)}`;
}

/** The narrowest name for the calls to look at in a rerun. It is safe to paste into a shell. */
function selector({ member, when, history }: Failure, chain: Chain): string {
  const safe = (name: string): boolean => /^\w{1,80}$/.test(name);
  const name = safe(chain.name) ? chain.name : "all";
  const blamed = when !== "entry" && when !== "manual";
  // Calls are counted only while a setting is in use, so a number can be trusted only if the rerun has one too.
  if (history && (settings.sampling || settings.explain.some(({ to }) => to < Infinity)))
    return `${name}:${blamed && !history.gap ? "" : `${history.valid?.call ?? 0}-`}${history.call}`;
  return blamed && safe(member) ? `${name}.${member}` : name;
}
