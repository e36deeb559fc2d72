// One step as source text.
import type { Subject } from "../subject/model.js";
import { type CallStep, MOST_ITEMS, type Outcome, type Step } from "../program.js";
import { type Names, access, sourceOf } from "./values.js";

export interface Style {
  typed: boolean;
  /** A promise for the passing of some time. */
  wait(ms: number): string;
  /** An expression that awaits a promise while the clock moves on. */
  awaitFor?(promise: string, ms: number): string;
}

export function expressionOf(subject: Subject, step: Step, outcome: Outcome, names: Names, style: Style): string {
  if (step.kind === "value") return sourceOf(step.value, names);
  if (step.kind === "wait") return `await ${style.wait(outcome.waited ?? step.ms)}`;
  const call = step.kind === "make" ? `make${access(step.name)}()` : callOf(subject, step, names);
  if (!outcome.awaited || outcome.drained) return call;
  if (outcome.status === "pending") return `void ${call}`;
  return `await ${outcome.waited !== undefined && style.awaitFor ? style.awaitFor(call, outcome.waited) : call}`;
}

function callOf({ callables }: Subject, step: CallStep, names: Names): string {
  const { form, name, holder, typeArguments = "", fills } = callables[step.callable]!;
  const owner = step.on ? names.result(step.on) : names.exported(holder!);
  const args = step.args.map((value) => sourceOf(value, names)).join(", ");
  const types = names.typed ? typeArguments : "";
  if (form === "get") return owner + access(name);
  if (form === "set") return `${owner}${access(name)} = ${args}`;
  if (fills) return `Object.assign(new ${owner}${types}(), ${args})`;
  return `${form === "new" ? "new " : ""}${owner}${form === "new" || form === "function" ? "" : access(name)}${types}(${args})`;
}

export function statementOf(expression: string, { drained }: Outcome): string {
  if (!drained) return `${expression};`;
  const iterable = expression.replace(/\[Symbol\.(async)?[iI]terator\]\(\)$/, "");
  const loop = `for ${drained.async ? "await " : ""}(const _ of ${iterable})`;
  if (!drained.whole) return `{ let left = ${MOST_ITEMS}; ${loop} if (--left === 0) break; }`;
  return drained.async ? `${loop};` : `Array.from(${iterable});`;
}
