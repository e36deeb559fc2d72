// Names for the variables of a printed program.
import { type Step, type Value, isResult } from "../program/program.js";
import type { Subject } from "../subject/model.js";

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/);

/** The names that printed programs and written tests use themselves. */
export const OUR_NAMES =
  `advance afterEach assert call configure crypto error exit expect isValidated jest keepsContracts
  make manual mock module pause privateFields process race require runInNewContext runInThisContext start stub test validate vi ViolationError`.split(
    /\s+/,
  );

/** Gives a function that turns a name such as `DirectedGraph`, `LRUCache` or `ICard` into a free one such as `graph`. With `whole`, it keeps a name such as `findUser`. */
export function variableNamer(exported: string[]): (wanted: string, whole?: boolean) => string {
  const reserved = new Set([...KEYWORDS, ...OUR_NAMES, ...exported]);
  const taken = new Set<string>();
  return (wanted, whole) => {
    const word =
      whole && /^[a-z][a-zA-Z\d]*$/.test(wanted)
        ? wanted
        : (wanted.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.at(-1) ?? "value").toLowerCase();
    const first = reserved.has(word) ? withPrefix("my", word) : word;
    let name = first;
    for (let number = 2; taken.has(name) || reserved.has(name); number++) name = first + number;
    taken.add(name);
    return name;
  };
}

export const withPrefix = (prefix: string, word: string): string => prefix + word[0]!.toUpperCase() + word.slice(1);

/** After its type, or else the parameter that takes it. */
export function nameFor({ callables, exports }: Subject, step: Step, steps: Step[]): string {
  if (step.kind !== "call") return "name" in step && !step.name.startsWith("__") ? step.name : "value";
  const { makes, offers, form, holder } = callables[step.callable]!;
  if (form === "new" && !makes) return exports[holder!]!.local;
  const shape = makes ?? offers.find(({ path }) => path.length === 0)?.shape;
  const asParameter = steps.flatMap((user) =>
    user.kind === "call"
      ? callables[user.callable]!.parameters.filter((_, index) => isWholeResult(user.args[index], step.id))
      : [],
  );
  return shape?.name ?? asParameter[0]?.name ?? (form === "get" ? step.member : "result");
}

export const isWholeResult = (value: Value | undefined, id: number): boolean =>
  value !== undefined && isResult(value) && value.step === id && value.path.length === 0;
