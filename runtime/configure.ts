// Reads and checks the settings, from `configure` and from the environment.
import { nearest } from "./base/nearest.js";
import { type Selector, type Settings, settings, switches } from "./base/settings.js";
import { isVueInUse } from "./base/vue.js";
import { log, logOnce } from "./report/log.js";
import { show } from "./report/preview.js";

function refuse(name: string, value: unknown, expected: string): never {
  throw new TypeError(`validated-by: ${name} is ${show(value)}, but must be ${expected}.`);
}

function selectors(name: string, value: unknown): Selector[] {
  const expected = "all, Class, Class.member, Class:call or Class:first-last";
  if (value === undefined || value === false || value === "") return [];
  if (value !== true && typeof value !== "string") refuse(name, value, expected);
  return `${value}`.split(",").flatMap((text) => {
    if (/^\s*(off|0|false)\s*$/i.test(text)) return [];
    const match = /^([\p{ID_Continue}$]+)(?:\.([^:]+))?(?::(\d+)(?:-(\d+))?)?$/u.exec(text.trim());
    if (!match || +match[3]! > +match[4]!) refuse(name, value, expected);
    const [, owner = "", member, from = 0, to = match[3] ?? Infinity] = match;
    return { name: /^(all|on|1|true)$/i.test(owner) ? "all" : owner, member, from: +from, to: +to };
  });
}

function treatment(name: string, value: unknown = "report"): "report" | "allow" {
  return value === "report" || value === "allow" ? value : refuse(name, value, '"report" or "allow"');
}

/** Changes the settings that are given. `undefined` turns one off. */
export function configure(given: Settings): void {
  if (typeof given !== "object" || !given || Array.isArray(given)) refuse("the settings", given, "an object");
  const next = { ...settings };
  for (const [name, value] of Object.entries(given)) {
    if (name === "explain") next.explain = selectors(name, value);
    else if (name === "sampling")
      next.sampling = value === undefined || typeof value === "boolean" ? !!value : refuse(name, value, "a boolean");
    else if (name === "alreadyInvalid") next.alreadyInvalid = treatment(name, value);
    else if (name === "onViolation" || name === "untracked")
      next[name] = value === undefined || typeof value === "function" ? value : refuse(name, value, "a function");
    else {
      const known = Object.keys(settings);
      throw new TypeError(
        `validated-by has no setting ${show(name)}. Use ${nearest(name, known) ?? known.join(", ")}.`,
      );
    }
  }
  Object.assign(settings, next);
  const untracked = !!next.untracked || isVueInUse();
  const indirect =
    untracked || !!next.onViolation || next.sampling || next.explain.length > 0 || next.alreadyInvalid === "allow";
  if (switches.untracked !== untracked) switches.untracked = untracked;
  if (switches.indirect !== indirect) switches.indirect = indirect;
}

export function readEnvironment(): void {
  // Deno throws when a program reads a variable without leave.
  const read = (name: string): string => {
    try {
      return (globalThis as { process?: { env: Record<string, string> } }).process?.env[name]?.trim() ?? "";
    } catch {
      return "";
    }
  };
  const flag = (name: string, expected = "on or off"): boolean =>
    /^(on|1|true)$/i.test(read(name)) || (!/^(off|0|false|)$/i.test(read(name)) && refuse(name, read(name), expected));
  settings.explain = selectors("VALIDATED_BY_EXPLAIN", read("VALIDATED_BY_EXPLAIN"));
  const logsOnce = /^once$/i.test(read("VALIDATED_BY_LOG"));
  configure({
    alreadyInvalid: treatment(
      "VALIDATED_BY_ALREADY_INVALID",
      read("VALIDATED_BY_ALREADY_INVALID").toLowerCase() || undefined,
    ),
    sampling: flag("VALIDATED_BY_SAMPLING"),
    onViolation: logsOnce ? logOnce : flag("VALIDATED_BY_LOG", "on, once or off") ? log : undefined,
  });
}
