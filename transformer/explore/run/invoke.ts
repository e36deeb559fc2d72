import type { Step } from "../program/program.js";
import type { Outcome } from "../program/trace.js";
import type { Callable } from "../subject/model.js";
import { validate } from "./runtime.js";

const SYMBOLS = new Map<string, symbol>([
  ["[Symbol.iterator]", Symbol.iterator],
  ["[Symbol.asyncIterator]", Symbol.asyncIterator],
]);

export const keyOf = ({ name }: Callable): string | symbol => SYMBOLS.get(name) ?? name;

/** `owner` is the instance, or else the exported class or function. */
export function invoke(callable: Callable, owner: any, args: unknown[]): unknown {
  const key = keyOf(callable);
  if (owner === undefined) throw new Error("Its module cannot be loaded, or does not export it");
  switch (callable.form) {
    case "method":
    case "static":
      if (typeof owner[key] !== "function") throw new Error(`${callable.name} is declared, but is not there`);
      return owner[key](...args);
    case "get":
      return owner[key];
    case "set":
      owner[key] = args[0];
      return undefined;
    case "function":
      return owner(...args);
    case "new": {
      if (callable.abstract) return Object.assign(Reflect.construct(owner, args.slice(1)) as object, args[0]);
      if (!callable.fills) return new owner(...args);
      const entity = Object.assign(new owner(), args[0]);
      validate(entity);
      return entity;
    }
  }
}

export type Maker = (context: { subject: unknown; pick<Item>(items: Iterable<Item>): Item | undefined }) => unknown;

/** Calls one of the user's makers, and notes in `outcome` what it asked for. */
export function invokeMaker(
  maker: Maker,
  { choice }: Extract<Step, { kind: "make" }>,
  subject: unknown,
  outcome: Outcome,
): unknown {
  const ask = (): NonNullable<Outcome["asked"]> => (outcome.asked ??= { subject: false, picks: [] });
  const pick = <Item>(items: Iterable<Item>): Item | undefined => {
    const [all, { picks }] = [Array.from(items), ask()];
    // A smaller choice picks earlier items, so that it can be shrunk. Each further pick scrambles it anew.
    const scrambled = picks.length === 0 ? choice : Math.imul(choice, 0x9e3779b1 * (2 * picks.length + 1)) >>> 12;
    picks.push(scrambled % (all.length || 1));
    return all[picks.at(-1)!];
  };
  if (maker.length > 0) ask();
  return maker({
    get subject() {
      ask().subject = true;
      return subject;
    },
    get pick() {
      return (ask(), pick);
    },
  });
}
