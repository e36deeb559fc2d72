// The shape of a callback, or of a stub's method.
import type ts from "typescript";
import { hintOf } from "../../guesses.js";
import type { Shape } from "../../model.js";
import { unmakeable } from "../../shapes.js";
import { type Scope, isSameShape } from "../context.js";
import { parametersOf } from "./slots.js";

export function functionShape(scope: Scope, type: ts.Type): Shape | undefined {
  const { checker } = scope.context.types;
  const signatures = type.getCallSignatures();
  const signature = signatures.at(-1);
  if (!signature) return undefined;
  const [first, second, ...rest] = signature.getParameters().map((each) => checker.getTypeOfSymbol(each));
  const parameters = parametersOf(scope, signature);
  const pair = !!first && first === second && rest.length === 0 && hintOf(parameters[1]?.name ?? "").role !== "index";
  const guard = signatures.some((each) => checker.getTypePredicateOfSignature(each)?.type);
  const returns = guard
    ? unmakeable("boolean", "it would have to tell the truth about a type")
    : resultOf(scope, signatures);
  return { kind: "function", parameters, returns, pair, guard };
}

/** A function's own type parameters stay unbound, since it is the caller that chooses them. */
function resultOf(scope: Scope, signatures: readonly ts.Signature[]): Shape {
  const [shape, ...others] = signatures.map((each) => scope.shapeOf(each.getReturnType()));
  const agrees = (a: Shape, b: Shape): boolean =>
    a.kind === "promise" && b.kind === "promise" ? agrees(a.item, b.item) : isSameShape(a, b);
  if (others.every((other) => agrees(shape!, other))) return shape!;
  return unmakeable(
    scope.context.types.checker.typeToString(signatures[0]!.getReturnType()),
    "each overload has a result of its own",
  );
}
