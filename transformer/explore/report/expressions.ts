// One step as source text.
import { type CallStep, type Hop, MOST_ITEMS, type Step } from "../program/program.js";
import type { Outcome } from "../program/trace.js";
import type { Subject } from "../subject/model.js";
import { type Names, access, quote } from "../values/kind.js";
import { print } from "../values/values.js";

/** What differs between a printed program and a written test. */
export interface Style {
  typed: boolean;
  /** The name under which an export is imported, if it is not its own. */
  alias?(local: string): string;
  /** A promise for the passing of some time, if that is not a real timer's. */
  wait?(ms: number): string;
  /** A promise for the result of `promise` while the clock moves on. */
  awaitFor?(promise: string, ms: number): string;
  /** `start` is given a function that makes the call, so that `race` can tell it from a synchronous one. */
  startsLazily?: boolean;
  /** What to do with an object in place of validating it. */
  check?(object: string): string;
}

export interface Context {
  subject: Subject;
  style: Style;
  names: Names;
  isScheduled: boolean;
  /** The variable of a started call. */
  promiseOf(step: number): string;
  /** Notes that the text uses a name of this package or of the setup module, and gives it. */
  use(name: "make" | "validate" | "privateFields"): string;
}

export function expressionOf(context: Context, step: Step, outcome: Outcome): string {
  const { names, style } = context;
  if (step.kind === "value") return print(step.value, names);
  if (step.kind === "validate") {
    const object = pathFrom(context, names.result(step.holder), step.path);
    return style.check?.(object) ?? `${context.use("validate")}(${object})`;
  }
  if (step.kind === "hold") return `${names.helper("manual")}(${names.result(step.holder)}, ${quote(step.method)})`;
  if (step.kind === "abort") return `${names.control(step.of)}.abort()`;
  if (step.kind === "join") return `await ${context.promiseOf(step.holder.step)}`;
  if (step.kind === "answer")
    return `${step.hasty ? "" : "await "}${names.control(step.of)}.nth(${outcome.nth ?? step.index + 1}).${step.how}()`;
  if (step.kind === "wait") {
    const ms = outcome.waited ?? step.ms;
    if (context.isScheduled)
      return `await ${names.helper("pause")}(${ms > 0 || outcome.firedTimer ? (style.wait?.(ms) ?? ms) : ""})`;
    return `await ${style.wait?.(ms) ?? `new ${names.global("Promise")}((resolve) => setTimeout(resolve, ${ms}))`}`;
  }
  const call =
    step.kind === "make"
      ? makerCall(context, step, outcome)
      : step.kind === "invoke"
        ? `${names.result(step.callee)}${names.typed ? "!" : ""}()`
        : callOf(context, step);
  if (outcome.started) {
    const loop = outcome.drained && `async () => { ${statementOf(context, call, outcome)} }`;
    return `${names.helper("start")}(${loop || (style.startsLazily ? `() => ${call}` : call)})`;
  }
  if (!outcome.awaited || outcome.drained) return call;
  if (outcome.ending === "pending") return `void ${call}`;
  return `await ${(outcome.waited !== undefined && style.awaitFor?.(call, outcome.waited)) || call}`;
}

function callOf({ subject, names }: Context, step: CallStep): string {
  const { form, name, holder, typeArguments = "", fills, abstract } = subject.callables[step.callable]!;
  const owner = step.on ? names.result(step.on) : names.exported(holder!);
  const args = step.args.map((value) => print(value, names));
  const [all, types] = [args.join(", "), names.typed ? typeArguments : ""];
  if (form === "get") return owner + access(name);
  if (form === "set") return `${owner}${access(name)} = ${all}`;
  const assign = (object: string): string => `${names.global("Object")}.assign(${object}, ${args[0]})`;
  if (abstract) return assign(`${names.global("Reflect")}.construct(${owner}, [${args.slice(1).join(", ")}])`);
  if (fills) return assign(`new ${owner}${types}()`);
  if (form === "new") return `new ${owner}${types}(${all})`;
  return `${owner}${form === "function" ? "" : access(name)}${types}(${all})`;
}

/** The maker is given what it asked for, with a `pick` that picks the same items again. */
function makerCall({ names, use }: Context, step: Extract<Step, { kind: "make" }>, { asked }: Outcome): string {
  const maker = use("make") + access(step.name);
  if (!asked) return `${maker}()`;
  const { picks } = asked;
  const items = names.typed ? "(items: any)" : "(items)";
  const pick = picks.every((index) => index === picks[0])
    ? `${items} => [...items][${picks[0]}]`
    : `((at) => ${items} => [...items][at.shift() ?? 0])([${picks.join(", ")}])`;
  const fields = [
    ...(asked.subject && step.subject ? [`subject: ${names.result(step.subject)}`] : []),
    ...(picks.length > 0 ? [`pick: ${pick}`] : []),
  ];
  return `${maker}(${fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}"}${names.typed ? " as never" : ""})`;
}

/** The way may lead through what is private, so it is untyped. */
function pathFrom({ names, use }: Context, start: string, path: Hop[]): string {
  const untyped = (text: string): string => (names.typed ? `(${text} as any)` : text);
  return path.reduce<string>(
    (text, hop) => {
      if (typeof hop !== "object") return text + access(hop);
      if ("private" in hop) return `${untyped(`${use("privateFields")}(${text})`)}[${quote(hop.private)}]`;
      return `${names.global("Array")}.from${names.typed ? "<any>" : ""}(${text}.${hop.from}())[${hop.index}]`;
    },
    path.length > 0 ? untyped(start) : start,
  );
}

export function statementOf({ names }: Context, expression: string, { drained }: Outcome): string {
  if (!drained) return `${expression};`;
  const iterable = expression.replace(/\[Symbol\.(async)?[iI]terator\]\(\)$/, "");
  const loop = `for ${drained.async ? "await " : ""}(const _ of ${iterable})`;
  if (!drained.whole) return `{ let left = ${MOST_ITEMS}; ${loop} if (--left === 0) break; }`;
  return drained.async ? `${loop};` : `${names.global("Array")}.from(${iterable});`;
}
