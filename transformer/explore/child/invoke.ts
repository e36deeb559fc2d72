import { validate } from "../../../runtime/index.js";
import type { Callable } from "../subject/model.js";

const SYMBOLS = new Map<string, symbol>([
  ["[Symbol.iterator]", Symbol.iterator],
  ["[Symbol.asyncIterator]", Symbol.asyncIterator],
]);

export const keyOf = ({ name }: Callable): string | symbol => SYMBOLS.get(name) ?? name;

/** `owner` is the instance, or else the exported class or function. */
export function invoke(callable: Callable, owner: any, args: unknown[]): unknown {
  const key = keyOf(callable);
  switch (callable.form) {
    case "method":
    case "static":
      if (typeof owner[key] !== "function") throw new TypeError(`${callable.name} is declared, but is not there`);
      return owner[key](...args);
    case "get":
      return owner[key];
    case "set":
      owner[key] = args[0];
      return undefined;
    case "function":
      return owner(...args);
    case "new": {
      if (!callable.fills) return new owner(...args);
      const entity = Object.assign(new owner(), args[0]);
      validate(entity);
      return entity;
    }
  }
}
