// A program as lines of source, the way a person would write it.
import type { Subject } from "../subject/model.js";
import {
  type CallStep,
  type Outcome,
  type Result,
  type Step,
  type Value,
  needsOf,
  partsOfValue,
  valuesOf,
} from "../program.js";
import type { Replay } from "../protocol.js";
import { type Style, expressionOf, statementOf } from "./expressions.js";
import { type Names, access } from "./values.js";
import { isWholeResult, nameFor, variableNamer } from "./variables.js";

export type Played = Pick<Replay, "program" | "outcomes">;

export interface ProgramSource {
  lines: string[];
  /** The indexes of the subject's exports that it names, and whether it calls a maker. */
  exports: Set<number>;
  usesMakers: boolean;
}

const PLAIN: Style = { typed: false, wait: (ms) => `new Promise((resolve) => setTimeout(resolve, ${ms}))` };

export function programSource(
  subject: Subject,
  { program: { steps }, outcomes }: Played,
  style = PLAIN,
): ProgramSource {
  const source: ProgramSource = { lines: [], exports: new Set(), usesMakers: false };
  const declare = variableNamer(subject, steps);
  const texts = new Map<number, string>();
  const uses = steps.flatMap(needsOf);
  const outcomeOf = (step: Step): Outcome => outcomes[steps.indexOf(step)] ?? { status: "completed" };
  let counter: string | undefined;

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
    if (step.kind === "value") return isOnce;
    // Inside a callback it would be made anew at each call.
    if (!isOnce || isReceiver || valuesOf(user).some(holdsFunction)) return false;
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

const holdsFunction = (value: Value): boolean =>
  typeof value === "object" && (value.kind === "function" || partsOfValue(value).some(holdsFunction));

/** Fewer lines, or as many with a shorter last call, or else fewer characters. */
export function isShorter(subject: Subject, one: Played, other: Played): boolean {
  const [a, b] = [one, other].map((played) => {
    const { lines } = programSource(subject, played);
    return { lines: lines.length, last: lines.at(-1)!.replace(/^\w+\./, "").length, all: lines.join().length };
  });
  return (a!.lines - b!.lines || a!.last - b!.last || a!.all - b!.all) < 0;
}
