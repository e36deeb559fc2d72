// A program as lines of source, the way a person would write it.
import type { Subject } from "../model.js";
import {
  type CallStep,
  MOST_ITEMS,
  type Outcome,
  type Result,
  type Step,
  type Value,
  isResult,
  needsOf,
} from "../program.js";
import type { Replay } from "../protocol.js";
import { type Names, access, sourceOf } from "./values.js";

export type Played = Pick<Replay, "program" | "outcomes">;

export interface Style {
  typed: boolean;
  /** A promise for the passing of some time. */
  wait(ms: number): string;
  /** An expression that awaits a promise while the clock moves on. */
  awaitFor?(promise: string, ms: number): string;
}

export interface Source {
  lines: string[];
  /** The indexes of the subject's exports that it names, and whether it calls a maker. */
  exports: Set<number>;
  usesMakers: boolean;
}

const PLAIN: Style = { typed: false, wait: (ms) => `new Promise((resolve) => setTimeout(resolve, ${ms}))` };
const RESERVED =
  "advance arguments assert call exit process seed await break case catch class const continue debugger default delete do else enum error eval expect export extends false finally for function if implements import in instanceof interface let make new null package private protected public return static super switch test this throw true try typeof undefined var void while with yield";

export function programSource(subject: Subject, { program: { steps }, outcomes }: Played, style = PLAIN): Source {
  const source: Source = { lines: [], exports: new Set(), usesMakers: false };
  const holderOf = (step: Step): string | [] =>
    subject.exports[(step.kind === "call" ? subject.callables[step.callable]!.holder : undefined) ?? -1]?.local ?? [];
  const isReserved = (name: string): boolean => [...RESERVED.split(" "), ...steps.flatMap(holderOf)].includes(name);
  const taken = new Set<string>();
  const texts = new Map<number, string>();
  const uses = steps.flatMap(needsOf);
  const outcomeOf = (step: Step): Outcome => outcomes[steps.indexOf(step)] ?? { status: "completed" };
  let counter: string | undefined;

  const declare = (wanted: string): string => {
    // `DirectedGraph` gives `graph`.
    const word = (wanted.match(/[A-Z]?[a-z]+|[A-Z]+/g)?.at(-1) ?? "value").toLowerCase();
    let name = isReserved(word) ? `my${word[0]!.toUpperCase()}${word.slice(1)}` : word;
    for (let number = 2, first = name; taken.has(name); number++) name = first + number;
    taken.add(name);
    return name;
  };
  const names: Names = {
    typed: style.typed,
    exported: (index) => (source.exports.add(index), subject.exports[index]!.local),
    counter() {
      if (!counter) source.lines.push(`let ${(counter = declare("count"))} = 0;`);
      return counter;
    },
    result({ step: id, path }: Result) {
      const step = steps.find((each) => each.id === id);
      const offers = step?.kind === "call" ? subject.callables[step.callable]!.offers : [];
      const { nullable = [] } = offers.find((offer) => `${offer.path}` === `${path}`) ?? {};
      const sure = (index: number): string => (style.typed && nullable[index] ? "!" : "");
      return texts.get(id) + sure(0) + path.map((key, index) => access(key) + sure(index + 1)).join("");
    },
  };

  for (const [index, step] of steps.entries()) {
    const outcome = outcomeOf(step);
    const isLast = index === steps.length - 1;
    const expression = expressionOf(subject, step, outcome, names, style);
    source.usesMakers ||= step.kind === "make";
    if (!uses.includes(step.id)) {
      const statement = statementOf(expression, outcome);
      source.lines.push(outcome.status === "threw" && !isLast ? `try { ${statement} } catch {}` : statement);
    } else if (isInlined(step)) texts.set(step.id, expression);
    else {
      const name = declare(nameFor(subject, step, steps));
      const type = style.typed && step.kind === "value" ? typeOfShared(step) : "";
      source.lines.push(`const ${name}${type} = ${expression};`);
      texts.set(step.id, name);
    }
  }
  return source;

  /** A new value that is only passed once is written in the call, if no other call comes between. */
  function isInlined(step: Step): boolean {
    const user = steps.find((each) => needsOf(each).includes(step.id))!;
    const isOnce = uses.indexOf(step.id) === uses.lastIndexOf(step.id);
    const isReceiver = user.kind === "call" && user.on?.step === step.id;
    if (!isOnce || isReceiver || JSON.stringify(user).includes('"kind":"function"'))
      return isOnce && step.kind === "value";
    if (step.kind === "value") return true;
    const isNew = step.kind === "make" || (step.kind === "call" && !!subject.callables[step.callable]!.makes);
    const between = steps.slice(steps.indexOf(step) + 1, steps.indexOf(user));
    return isNew && !outcomeOf(step).awaited && between.every((each) => uses.includes(each.id) && isInlined(each));
  }

  /** Out of its call, a literal would lose the type that the parameter gives it. */
  function typeOfShared({ id }: Step): string {
    const user = steps.find((each) => needsOf(each).includes(id)) as CallStep;
    const position = user.args.findIndex((value) => isWholeResult(value, id));
    const { name, form } = subject.callables[user.callable]!;
    const receiver = user.on && user.on.path.length === 0 ? texts.get(user.on.step) : undefined;
    return receiver && form === "method" && position >= 0
      ? `: Parameters<typeof ${receiver}${access(name)}>[${position}]`
      : ": any";
  }
}

function expressionOf(subject: Subject, step: Step, outcome: Outcome, names: Names, style: Style): string {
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

function statementOf(expression: string, { drained }: Outcome): string {
  if (!drained) return `${expression};`;
  const iterable = expression.replace(/\[Symbol\.(async)?[iI]terator\]\(\)$/, "");
  const loop = `for ${drained.async ? "await " : ""}(const _ of ${iterable})`;
  if (!drained.whole) return `{ let left = ${MOST_ITEMS}; ${loop} if (--left === 0) break; }`;
  return drained.async ? `${loop};` : `Array.from(${iterable});`;
}

function nameFor({ callables }: Subject, step: Step, steps: Step[]): string {
  if (step.kind !== "call") return step.kind === "wait" || step.name.startsWith("__") ? "value" : step.name;
  const { makes, offers, form, name } = callables[step.callable]!;
  const shape = makes ?? offers.find(({ path }) => path.length === 0)?.shape;
  const asParameter = steps.flatMap((user) =>
    user.kind === "call"
      ? callables[user.callable]!.parameters.filter((_, index) => isWholeResult(user.args[index], step.id))
      : [],
  );
  return shape?.name ?? asParameter[0]?.name ?? (form === "get" ? name : "result");
}

const isWholeResult = (value: Value | undefined, id: number): boolean =>
  value !== undefined && isResult(value) && value.step === id && value.path.length === 0;

/** Fewer lines, or as many with fewer characters. */
export function isShorter(subject: Subject, one: Played, other: Played): boolean {
  const [a, b] = [one, other].map((played) => programSource(subject, played).lines);
  return (a!.length - b!.length || a!.join().length - b!.join().length) < 0;
}
