// What is done with a value once it is drawn, whatever its kind.
import type { Value } from "../program/program.js";
import { booleanKind, codeKind } from "./code.js";
import { manualKind, signalKind } from "./control.js";
import { constantKind, counterKind } from "./function.js";
import type { Kind, Names, Scope } from "./kind.js";
import { listKind } from "./list.js";
import { numberKind } from "./number.js";
import { objectKind } from "./object.js";
import { resultKind } from "./result.js";
import { ruledKind } from "./ruled.js";
import { stringKind } from "./string.js";

const KINDS = {
  ruled: ruledKind,
  number: numberKind,
  string: stringKind,
  boolean: booleanKind,
  code: codeKind,
  list: listKind,
  object: objectKind,
  function: constantKind,
  counter: counterKind,
  result: resultKind,
  manual: manualKind,
  signal: signalKind,
};

const kindOf = (value: Value): Kind<Value> =>
  KINDS[typeof value === "object" ? value.kind : (typeof value as "number" | "string" | "boolean")] as Kind<Value>;

/** Plainer values of the same type, with no whole number below `least`. */
export function* simpler(value: Value, least = 0): Iterable<Value> {
  for (const each of kindOf(value).simpler(value, (part) => simpler(part, least)))
    if (typeof each !== "number" || each >= least || each < 0) yield each;
}

export const weigh = (value: Value): number => kindOf(value).weigh(value, weigh);

export const build = (value: Value, scope: Scope): unknown =>
  typeof value === "object" ? kindOf(value).build(value, scope, build) : value;

export const print = (value: Value, names: Names): string =>
  kindOf(value).print(value, names, (part) => print(part, names));
