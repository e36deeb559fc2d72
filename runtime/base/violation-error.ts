import type { Kind, When } from "./types.js";
import { orUndefined, hide, isObject } from "./values.js";

const BRAND = Symbol.for("validated-by.violation");

/** Thrown by the call that broke an invariant or a contract. */
export class ViolationError extends Error {
  readonly code = "ERR_VALIDATED_BY";
  declare readonly kind: Kind;
  declare readonly when: When;
  /** The object's class. A plain function has none. */
  declare readonly className: string | undefined;
  /** The member that was called: `"constructor"` for a constructor. */
  declare readonly member: string;
  /** The validator or condition, as written in the tag. */
  declare readonly validator: string;
  /** What the method threw, when `when` is `"throw"`. */
  declare readonly thrown?: unknown;
  /** The object. Not enumerable. */
  declare readonly target: unknown;
  /** The call's arguments. Not enumerable. */
  declare readonly args: unknown[];

  /** Test runners send errors between processes as JSON, and without this they would walk the whole object. */
  toJSON(): object {
    const { name, message, stack, code, kind, when, className, member, validator } = this;
    return { name, message, stack, code, kind, when, className, member, validator };
  }

  /** Holds for an error from any copy of the runtime. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (!Object.hasOwn(this.prototype, BRAND)) return super[Symbol.hasInstance](value);
    return isObject(value) && !!orUndefined(() => BRAND in value);
  }
}

// Not in a static block, since React Native's preset refuses those, in the runtime too.
hide(ViolationError.prototype, "name", "ViolationError");
hide(ViolationError.prototype, BRAND, true);
