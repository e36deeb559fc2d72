// A signature to the parameters and results of a callable.
import type ts from "typescript";
import type { Shape, Slot } from "../../model.js";
import { isNullish, unmakeable } from "../../shapes.js";
import type { Draft } from "../../source/callables.js";
import { constraintOf, read } from "../checker.js";
import type { Scope } from "../context.js";
import { offersOf } from "./offers.js";
import { parametersOf } from "../shapes/slots.js";
import { casesOf, typeArgumentsText } from "../shapes/type-arguments.js";
import { optionsOf } from "../shapes/unions.js";

export type Signature = Pick<Draft, "parameters" | "offers" | "typeArguments">;

export interface Use {
  /** What some of its type parameters must stand for. */
  given?: ReadonlyMap<ts.Type, Shape>;
  /** The type of the object on which it is called. */
  on?: ts.Type;
}

/** One for each choice of type arguments. */
export function signaturesOf(outer: Scope, signature: ts.Signature, { given, on }: Use = {}): Signature[] {
  const typeParameters = signature.getTypeParameters() ?? [];
  return casesOf(outer, typeParameters, given).map((scope) => ({
    parameters: [...unmetThis(scope, signature, on), ...parametersOf(scope, signature)],
    offers: (inside) => offersOf(scope, scope.shapeOf(signature.getReturnType()), inside),
    typeArguments: typeArgumentsText(scope, typeParameters),
  }));
}

/** A slot that cannot be filled, if the signature asks for another `this` than a call would give it. */
function unmetThis(scope: Scope, signature: ts.Signature, on: ts.Type | undefined): Slot[] {
  const { checker, TypeFlags } = scope.context.types;
  const symbol = read(signature, "thisParameter");
  const type = symbol && checker.getTypeOfSymbol(symbol);
  if (!type) return [];
  const shape = scope.shapeOf(type);
  const wanted = type.flags & TypeFlags.TypeParameter ? constraintOf(type) : type;
  const isMet =
    optionsOf(shape).some((option) => option.kind === "any" || isNullish(option)) ||
    (on && (!wanted || shape === scope.shapeOf(on) || checker.isTypeAssignableTo(on, wanted)));
  return isMet
    ? []
    : [{ name: "this", shape: unmakeable(checker.typeToString(type), "it is wanted as `this`"), optional: false }];
}
