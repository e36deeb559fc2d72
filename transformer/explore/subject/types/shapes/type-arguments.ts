// Chooses what the type parameters of a class or a signature stand for, and writes that choice as source.
import type ts from "typescript";
import type { Shape } from "../../model.js";
import { NEVER, NUMBER, STRING, UNKNOWN } from "../../shapes.js";
import { constraintOf } from "../checker.js";
import { isOpen } from "./computed.js";
import type { Scope } from "../context.js";
import { RECORD } from "./primitives.js";
import { optionsOf } from "./unions.js";

/** The most signatures into which one is split. */
const MOST_CASES = 60;
/** The most fields of a type that is spelt out. */
const MOST_FIELDS = 8;
/** Its field is not called `id`, which the other side of an intersection often has with another type. */
const FREE_RECORD: Shape = { kind: "object", fields: [{ name: "value", shape: NUMBER, optional: false }] };

/** A type parameter that is not `given` is a number where it may be, and otherwise its constraint. */
export function bindAll(
  scope: Scope,
  parameters: readonly ts.Type[],
  given: ReadonlyMap<ts.Type, Shape> = new Map(),
): Scope {
  const isNew = (parameter: ts.Type): boolean => {
    const current = scope.argumentFor(parameter.getSymbol()!);
    return !current || (given.get(parameter) ?? current) !== current;
  };
  if (!parameters.some(isNew)) return scope;
  return scope.with(
    new Map(parameters.map((each) => [each.getSymbol()!, (inner: Scope) => given.get(each) ?? choose(inner, each)])),
  );
}

function choose(scope: Scope, parameter: ts.Type): Shape {
  const { types, records } = scope.context;
  const constraint = constraintOf(parameter);
  const needsFields = records.has(parameter.getSymbol()!);
  if (!constraint) return needsFields ? FREE_RECORD : NUMBER;
  if (isOpen(scope, constraint)) return scope.shapeOf(constraint);
  const takesNumbers = types.checker.isTypeAssignableTo(types.checker.getNumberType(), constraint);
  if (takesNumbers && !needsFields) return NUMBER;
  const shape = scope.shapeOf(constraint);
  const asksNothing =
    shape.kind === "any" || shape === RECORD || (takesNumbers && shape.kind === "object" && shape.fields.length === 0);
  return needsFields && asksNothing ? FREE_RECORD : shape;
}

/** In `set<K extends keyof State>(key: K, value: State[K])` the two go together, so each key gets a scope of its own. */
export function casesOf(
  scope: Scope,
  parameters: readonly ts.Type[],
  given: ReadonlyMap<ts.Type, Shape> = new Map(),
): Scope[] {
  let cases = [given];
  for (const parameter of parameters.filter((each) => !given.has(each)))
    cases = cases
      .flatMap((chosen) => {
        const shape = bindAll(scope, parameters, chosen).shapeOf(parameter);
        const isSplit = shape.kind === "union" || shape.kind === "boolean" || shape.kind === "choice";
        return isSplit ? optionsOf(shape).map((option) => new Map([...chosen, [parameter, option]])) : [chosen];
      })
      .slice(0, MOST_CASES);
  return cases.map((chosen) => bindAll(scope, parameters, chosen));
}

/** As in `<number, "id">`. Left to infer them, the compiler might settle on the type of the first argument alone. */
export function typeArgumentsText(scope: Scope, parameters: readonly ts.Type[]): string | undefined {
  const texts = parameters.map((parameter) => {
    const [shape, constraint] = [scope.shapeOf(parameter), constraintOf(parameter)];
    // A shape may be narrower than its type, so it is spelt out only if the choice was ours, and no other type must match.
    const isOurs = shape === FREE_RECORD || (constraint && shape === scope.shapeOf(constraint));
    return typeText(shape, isOurs ? 3 : 0);
  });
  return texts.length > 0 ? `<${texts.join(", ")}>` : undefined;
}

/** It is `any` for a type that would need an import, or more than `levels` of nesting. */
function typeText(shape: Shape, levels: number): string {
  if (shape === NEVER || shape === UNKNOWN) return shape === NEVER ? "never" : "unknown";
  if (shape.kind === "object" && shape.fields.length === 0 && shape.index?.key === STRING && levels >= 0)
    return `Record<string, ${typeText(shape.index.item, -1)}>`;
  if (/^(number|string|boolean|bigint|symbol)$/.test(shape.kind)) return shape.kind;
  if (shape.kind === "choice" && shape.values.length === 1 && !shape.builtIn && !shape.values[0]!.member)
    return shape.values[0]!.text;
  if (levels <= 0 || shape.kind !== "object" || shape.index || shape.fields.length > MOST_FIELDS) return "any";
  const fields = shape.fields.map(({ name, optional, shape: type }) => {
    const key = /^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name);
    return `${key}${optional ? "?" : ""}: ${typeText(type, type === shape ? 0 : levels - 1)}`;
  });
  return `{ ${fields.join("; ")} }`;
}
