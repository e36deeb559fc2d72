// Names for the variables of a printed program.
import type { Subject } from "../subject/model.js";
import { type Step, type Value, isResult } from "../program.js";

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`;
/** The names that a written test uses itself. */
const IN_TESTS = "advance assert call configure error exit expect jest make mock process seed test vi violations";

/** Gives a function that turns a name such as `DirectedGraph` into a free one such as `graph`. */
export function variableNamer({ callables, exports }: Subject, steps: Step[]): (wanted: string) => string {
  const holders = steps.map((step) => step.kind === "call" && exports[callables[step.callable]!.holder ?? -1]?.local);
  const reserved = new Set([...`${KEYWORDS} ${IN_TESTS}`.split(/\s+/), ...holders]);
  const taken = new Set<string>();
  return (wanted) => {
    const word = (wanted.match(/[A-Z]?[a-z]+|[A-Z]+/g)?.at(-1) ?? "value").toLowerCase();
    const first = reserved.has(word) ? `my${word[0]!.toUpperCase()}${word.slice(1)}` : word;
    let name = first;
    for (let number = 2; taken.has(name); number++) name = first + number;
    taken.add(name);
    return name;
  };
}

/** After its type, or else the parameter that takes it. */
export function nameFor({ callables }: Subject, step: Step, steps: Step[]): string {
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

export const isWholeResult = (value: Value | undefined, id: number): boolean =>
  value !== undefined && isResult(value) && value.step === id && value.path.length === 0;
