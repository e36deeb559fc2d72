// One trace cannot show what a failure depends on. So the program is changed in that one respect and run again.
import { type Program, type Value, allIn, code, mapArguments, mapValue, valuesOf } from "../program/program.js";
import type { Trace } from "../program/trace.js";
import type { Subject } from "../subject/model.js";
import { simpler } from "../values/values.js";
import { type Failed, type Reason, failingAs, takesGuess } from "./judge.js";
import { stubsAreSpecified } from "./stubs.js";

type Run = (program: Program) => Promise<Trace>;

/** The doubt that remains about a shrunk failure, or that arises, once it is known what that depends on. */
export async function settleDoubt(subject: Subject, failed: Failed, run: Run): Promise<Reason | undefined> {
  let { doubt } = failed.failure;
  if (
    doubt === "stub" &&
    (stubsAreSpecified(subject, failed) || (await failsWhateverStubsAnswer(subject, failed, run)))
  )
    doubt = failed.failure.violation ? undefined : "engine";
  return doubt ?? ((await passesWithOtherTypes(subject, failed, run)) ? "guess" : undefined);
}

async function failsWhateverStubsAnswer(subject: Subject, failed: Failed, run: Run): Promise<boolean> {
  const { program, outcomes, failure } = failed;
  const calls = outcomes.flatMap(({ stubCalls = [] }) => stubCalls);
  // With two methods in play, the right answer of one may follow from calls of the other, and no fixed answer is right.
  const isAskedLast = outcomes.at(-1)!.stubCalls?.some(({ doubtful }) => doubtful);
  if (isAskedLast && new Set(calls.map(({ method }) => method)).size > 1) return false;

  const asked = new Set(calls.flatMap(({ method, doubtful }) => (doubtful ? method : [])));
  for (const stub of program.steps.flatMap(valuesOf).flatMap(allIn)) {
    if (typeof stub !== "object" || stub.kind !== "object") continue;
    for (const [index, [name, method, optional]] of stub.fields.entries()) {
      if (!asked.has(name) || !stub.doubtful?.includes(name)) continue;
      const others = otherMethods(method);
      if (others.length === 0) return false;
      for (const other of others) {
        const changed = { ...stub, fields: stub.fields.with(index, [name, other, optional]) };
        const text = JSON.stringify(stub);
        const swap = (value: Value): Value => (JSON.stringify(value) === text ? changed : value);
        const trace = await run({ ...program, steps: program.steps.map((step) => mapArguments(step, swap)) });
        if (failingAs(subject, trace, failure.signature)?.failure.at !== failure.at) return false;
      }
    }
  }
  return true;
}

/** What cannot be changed is withheld, so that no answer stays as it was. */
const CHANGE = '(y) => (typeof y === "boolean" ? !y : typeof y === "object" ? undefined : y + 1)';

/** Methods of the same type that answer otherwise. There are none for one whose type allows nothing that is known. */
function otherMethods(method: Value): Value[] {
  if (typeof method !== "object") return [];
  if (method.kind === "manual") return otherMethods(method.work).map((work) => ({ ...method, work }));
  if (method.kind === "code" && method.text.startsWith("async (x) =>"))
    return [code(`(x) => (${method.text})(x).then(${CHANGE})`)];
  if (method.kind === "counter")
    return (method.strings ? ["a"] : [0, 1]).map((returns) => ({ kind: "function", returns }));
  if (method.kind !== "function") return [];
  const { returns } = method;
  const changes = [1, 1000].map((step) =>
    mapValue(returns, (value) => {
      if (typeof value === "number") return value + step;
      return typeof value === "string" ? value + step : typeof value === "boolean" ? !value : value;
    }),
  );
  const answers = [...simpler(returns), ...changes.filter((each) => JSON.stringify(each) !== JSON.stringify(returns))];
  const others = answers.map((answer): Value => ({ kind: "function", returns: answer }));
  const counts = typeof returns === "number" || typeof returns === "string";
  return counts ? [...others, { kind: "counter", strings: typeof returns === "string" }] : others;
}

/**
 * Where a type is missing, numbers are passed. A failure rests on that guess if other numbers fail too, and all goes well
 * with strings, whether or not they could be taken for numbers.
 */
async function passesWithOtherTypes(subject: Subject, { program, failure }: Failed, run: Run): Promise<boolean> {
  const changed = (change: (number: number) => Value): Program => ({
    ...program,
    steps: program.steps.map((step, at) => {
      if (step.kind !== "call" || !takesGuess(subject, step)) return step;
      const { parameters, makes } = subject.callables[step.callable]!;
      // What a constructor takes is mostly a size.
      if (makes && at < program.steps.length - 1) return step;
      const inGuess = (value: Value): Value => (typeof value === "number" ? change(value) : value);
      const isGuessed = (index: number): boolean => !!(parameters[index] ?? parameters.at(-1))?.guessed;
      return { ...step, args: step.args.map((value, index) => (isGuessed(index) ? mapValue(value, inGuess) : value)) };
    }),
  });
  const shifted = changed((number) => number + 7);
  if (JSON.stringify(shifted) === JSON.stringify(program)) return false;
  if (!failingAs(subject, await run(shifted), failure.signature)) return false;
  for (const toText of [String, (number: number) => String.fromCharCode(97 + (Math.abs(number) % 26))]) {
    const { outcomes } = await run(changed(toText));
    if (!outcomes.every(({ ending, violations }) => ending === "returned" && !violations)) return false;
  }
  return true;
}
