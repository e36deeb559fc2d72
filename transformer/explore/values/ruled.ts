// A value of a tagged type. It is tested whenever it is built, so that shrinking cannot make it illegal.
import type { Ruled } from "../program/program.js";
import type { Kind } from "./kind.js";

/** Thrown for a value that breaks a rule of its type. */
export const ILLEGAL: unique symbol = Symbol("illegal");

export const ruledKind: Kind<Ruled> = {
  *simpler(ruled, inner) {
    for (const value of inner(ruled.value)) yield { ...ruled, value };
  },
  weigh: ({ value }, inner) => inner(value),
  build({ value, contracts }, scope, inner) {
    const built = inner(value, scope);
    if (!contracts.every((contract) => scope.contracts().allows(contract, built))) throw ILLEGAL;
    if (typeof value === "object" && value.kind === "object") scope.contracts().hold(contracts, built as object);
    return built;
  },
  print: ({ value, contracts }, names, inner) =>
    typeof value === "object" && value.kind === "object" ? names.stub(contracts, inner(value)) : inner(value),
};
