// A program as lines of source, the way a person would write it.
import {
  type Result,
  type Step,
  type Value,
  allIn,
  isResult,
  needsOf,
  resultOf,
  valuesOf,
} from "../program/program.js";
import type { Outcome, Trace } from "../program/trace.js";
import type { Subject } from "../subject/model.js";
import { type Names, access } from "../values/kind.js";
import { type Context, type Style, expressionOf, statementOf } from "./expressions.js";
import { brokenAmong, namespaceImport, stubCall } from "./stubs.js";
import { isWholeResult, nameFor, variableNamer } from "./variables.js";

type Ran = Pick<Trace, "program" | "outcomes">;

export interface ProgramSource {
  lines: string[];
  /** The indexes of the subject's exports that it names, and the other names that it needs imported. */
  exports: Set<number>;
  needs: Set<string>;
  /** It has an `await`. */
  isAsync: boolean;
}

const RETURNED: Outcome = { ending: "returned" };

/** The steps to print. A break that a sweep found throws nothing, so a call of `validate` follows it. */
function stepsOf({ program, outcomes }: Ran): Step[] {
  // A maker that never looked at the subject has no need of it.
  const steps = program.steps.map((step, index) =>
    step.kind === "make" && !outcomes[index]?.asked?.subject ? { ...step, subject: undefined } : step,
  );
  const { violations, started, ended, stalled, unhandled } = outcomes.at(-1) ?? RETURNED;
  const place = violations?.[0]?.place;
  if (place) return [...steps, { id: -1, kind: "validate", holder: resultOf(place.step), path: place.path }];
  // What went wrong in a started call shows only at a pause, or when the call is awaited.
  const last = steps.at(-1);
  if (started || last?.kind === "abort" || (last?.kind === "answer" && last.hasty))
    return [...steps, { id: -1, kind: "wait", ms: 0 }];
  const guilty = ended?.find(({ thrown }) => thrown?.by === "engine")?.step ?? stalled?.[0];
  if (violations || unhandled || guilty === undefined) return steps;
  return [...steps, { id: -1, kind: "join", holder: resultOf(guilty) }];
}

export function programSource(subject: Subject, ran: Ran, style: Style = { typed: false }): ProgramSource {
  const steps = stepsOf(ran);
  const source: ProgramSource = { lines: [], exports: new Set(), needs: new Set(), isAsync: false };
  const localOf = (index: number): string =>
    style.alias?.(subject.exports[index]!.local) ?? subject.exports[index]!.local;
  const holders = steps.flatMap((step) =>
    step.kind === "call" ? (subject.callables[step.callable]!.holder ?? []) : [],
  );
  const inScope = holders.map(localOf);
  const declare = variableNamer(inScope);
  const texts = new Map<number, string>();
  const uses = steps.flatMap(needsOf);
  const outcomeOf = (step: Step): Outcome => ran.outcomes[steps.indexOf(step)] ?? RETURNED;
  const controls = new Map<number, string>();
  let counter: string | undefined;

  const names: Names = {
    typed: style.typed,
    exported: (index) => (source.exports.add(index), localOf(index)),
    stub(indexes, members) {
      const [broken] = brokenAmong(
        indexes.map((index) => subject.contracts[index]!),
        ran,
      );
      if (!broken) return members;
      if (!style.alias && !source.exports.has(broken.module))
        source.lines.unshift(namespaceImport(subject, broken.module));
      source.needs.add("stub");
      return stubCall(broken, members, names.exported);
    },
    global: (name) => (inScope.includes(name) ? `globalThis.${name}` : name),
    counter() {
      if (!counter) source.lines.push(`let ${(counter = declare("count"))} = 0;`);
      return counter;
    },
    control(id, name, text) {
      if (!controls.has(id)) {
        controls.set(id, declare(name!, true));
        source.lines.push(`const ${controls.get(id)} = ${text};`);
      }
      return controls.get(id)!;
    },
    helper: (name) => (source.needs.add(name), inScope.includes(name) ? `testing.${name}` : name),
    result({ step: id, path }: Result) {
      const step = steps.find((each) => each.id === id);
      const offers = step?.kind === "call" ? subject.callables[step.callable]!.offers : [];
      const offer = [...offers, ...(path.length > 0 ? subject.holdings : [])].find(
        (each) => `${each.path}` === `${path}`,
      );
      const sure = (index: number): string => (style.typed && offer?.nullable[index] ? "!" : "");
      const whole = texts.get(id) + (step && outcomeOf(step).started ? ".value" : "");
      return whole + sure(0) + path.map((key, index) => access(key) + sure(index + 1)).join("");
    },
  };
  const context: Context = {
    subject,
    style,
    names,
    isScheduled: !!ran.program.schedule,
    promiseOf: (id) => texts.get(id)!,
    use: (name) => (source.needs.add(name), name),
  };

  for (const [index, step] of steps.entries()) {
    const [outcome, isUsed] = [outcomeOf(step), uses.includes(step.id)];
    const expression = expressionOf(context, step, outcome);
    source.isAsync ||=
      context.isScheduled || step.kind === "wait" || (!!outcome.awaited && outcome.ending !== "pending");
    if (step.kind === "hold") names.control(step.id, step.method, expression);
    else if (!isUsed) {
      const statement = outcome.started ? `${expression};` : statementOf(context, expression, outcome);
      const goesOn = outcome.ending === "threw" && index < steps.length - 1;
      source.lines.push(goesOn ? `try { ${statement} } catch {}` : statement);
    } else if (isInlined(step)) texts.set(step.id, expression);
    else {
      const name = declare(outcome.started ? "started" : nameFor(subject, step, steps));
      source.lines.push(`const ${name}${style.typed ? typeOf(step) : ""} = ${expression};`);
      texts.set(step.id, name);
    }
  }
  return source;

  /** A new value that is only passed once is written in the call, if no other call comes between. */
  function isInlined(step: Step): boolean {
    const user = steps.find((each) => needsOf(each).includes(step.id))!;
    const isOnce = uses.indexOf(step.id) === uses.lastIndexOf(step.id);
    if (!isOnce || user.kind !== "call" || user.on?.step === step.id) return false;
    // Inside a callback it would be made anew at each call.
    const isInCallback = valuesOf(user)
      .flatMap(allIn)
      .some((value) => typeof value === "object" && value.kind === "function" && needs(value.returns, step));
    if (isInCallback) return false;
    if (step.kind === "value" && needsOf(step).length === 0) return true;
    const callable = step.kind === "call" ? subject.callables[step.callable] : undefined;
    const isNew = !callable || !!callable.makes || callable.form === "new";
    const between = steps.slice(steps.indexOf(step) + 1, steps.indexOf(user));
    // Arguments are evaluated from left to right, which must be the order of their steps.
    const order = needsOf(user);
    const isLater = (other: Step): boolean =>
      !order.includes(other.id) || order.indexOf(other.id) > order.indexOf(step.id);
    return (
      isNew &&
      !outcomeOf(step).awaited &&
      !outcomeOf(step).started &&
      between.every((each) => uses.includes(each.id) && isInlined(each) && isLater(each))
    );
  }

  /** Out of its call, a literal would lose the type that the parameter gives it. */
  function typeOf(step: Step): string {
    if (step.kind !== "value" || isResult(step.value)) return "";
    const user = steps.find((each) => needsOf(each).includes(step.id))!;
    if (user.kind !== "call" || subject.callables[user.callable]!.form !== "method") return ": any";
    const position = user.args.findIndex((value) => isWholeResult(value, step.id));
    const receiver =
      user.on?.path.length === 0 && texts.has(user.on.step) ? names.result(user.on).replace(/!$/, "") : undefined;
    return receiver && position >= 0 ? `: Parameters<typeof ${receiver}${access(user.member)}>[${position}]` : ": any";
  }
}

const needs = (value: Value, { id }: Step): boolean => allIn(value).some((part) => isResult(part) && part.step === id);
