import type { Class } from "./base/protocol.js";
import { orUndefined } from "./base/values.js";

/** What built code calls so that the rewriting itself changes nothing. None of it checks anything. */
export class SyntaxHelpers {
  /** `this`, or `undefined` in a constructor that has not called `super()` yet. */
  bound(getSelf: () => object): object | undefined {
    return orUndefined(getSelf);
  }

  /**
   * A class decorator for a class that was given a constructor. Under `emitDecoratorMetadata` that constructor's
   * parameter types would hide the parent's, which dependency injection reads.
   */
  inheritMetadata(type: Class): void {
    (Reflect as { deleteMetadata?(key: string, target: object): void }).deleteMetadata?.("design:paramtypes", type);
  }

  /** Gives a function declaration that had to be renamed its name back. */
  named(target: Function, value: string): Function {
    return Object.defineProperty(target, "name", { value });
  }

  /** The rest parameter of a function whose other parameters were moved into a pattern. */
  rest(extra: object): unknown[] {
    return Object.values(extra);
  }

  /** Gives the last of its arguments. */
  last(...values: unknown[]): unknown {
    return values.at(-1);
  }
}
