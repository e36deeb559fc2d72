// A signature to the parameters and results of a callable.
import type ts from "typescript";
import type { Callable, Offer, Shape } from "../model.js";
import { ANY, STRING, isNullish } from "../shapes.js";
import { declarationOf, isPublic } from "./checker.js";
import { type Context, type Scope, scopeWith } from "./context.js";
import { describe, describer } from "./describe.js";
import { parametersOf, slotOf } from "./slots.js";

export type Signature = Pick<Callable, "parameters" | "offers">;

/** In `set<K extends keyof State>(key: K, value: State[K])` the two go together, so each key gives a signature. */
export function signaturesOf(context: Context, scope: Scope, signature: ts.Signature): Signature[] {
  const [keyed] = (signature.getTypeParameters() ?? []).flatMap((parameter): Scope[][] => {
    const shape = describe(context, scope, parameter);
    if (shape.kind !== "choice" || shape.values.length > 30 || scope.bound.has(parameter)) return [];
    return [shape.values.map((value) => scopeWith([...scope.bound, [parameter, { kind: "choice", values: [value] }]]))];
  });
  return (keyed ?? [scope]).map((each) => ({
    parameters: parametersOf(context, describer(context, each), signature),
    offers: offersOf(context, each, describe(context, each, signature.getReturnType())),
  }));
}

/** The parts of a result that are worth passing to a later call: itself, an item, a field, or a field of an item. */
export function offersOf(context: Context, scope: Scope, result: Shape): Offer[] {
  const visit = (whole: Shape, path: Offer["path"], before: boolean[]): Offer[] => {
    const options = (whole.kind === "union" ? whole.options : [whole]).filter((option) => !isNullish(option));
    // A type that does not resolve says no more than `any`.
    const [shape] = options.map((each) => (each.kind === "made" && !context.origins.has(each) ? ANY : each));
    if (!shape || options.length > 1) return [];
    const nullable = [...before, whole.kind === "union" || typeof path.at(-1) === "number"];
    if (shape.kind === "promise") return path.length === 0 ? visit(shape.item, path, before) : [];
    if (shape.kind === "list")
      return shape.form === "array" && path.length === 0
        ? [0, 1].flatMap((at) => visit(shape.item, [at], nullable))
        : [];
    if (shape.kind === "template") return [{ path, shape: STRING, nullable }];
    const own = /^(number|string|object|made|any)$/.test(shape.kind) ? [{ path, shape, nullable }] : [];
    if (path.some((key) => typeof key === "string")) return own;
    if (shape === ANY) return [...own, { path: [...path, "id"], shape, nullable: [...nullable, false] }];
    const fields = shape.kind === "object" ? shape.fields : dataFields(context, scope, shape);
    return [...own, ...fields.slice(0, 8).flatMap((field) => visit(field.shape, [...path, field.name], nullable))];
  };
  return visit(result, [], []);
}

/** The public numbers and strings of a class's instance, such as its id. */
function dataFields(context: Context, scope: Scope, shape: Shape): { name: string; shape: Shape }[] {
  const { types, origins } = context;
  const type = shape.kind === "made" ? origins.get(shape)?.type : undefined;
  if (!type || !(type.flags & types.TypeFlags.Object)) return [];
  return type
    .getProperties()
    .filter((property) => property.flags & types.SymbolFlags.Property && isPublic(types, property))
    .map((property) => slotOf(context, describer(context, scope), property, false))
    .filter((field) => /^(number|string|template|any)$/.test(field.shape.kind) || field.name === "id");
}

/** The type arguments that make a call agree with the values that it is given, as in `<number>`. */
export function typeArgumentsOf(context: Context, scope: Scope, signature: ts.Signature): string | undefined {
  const { checker } = context.types;
  const texts = (signature.getTypeParameters() ?? []).map((parameter) => {
    const { kind } = describe(context, scope, parameter);
    if (kind === "number" || kind === "string" || kind === "boolean") return kind;
    if (!scope.bound.has(parameter) && parameter.getDefault()) return undefined;
    const constraint = scope.bound.has(parameter) ? undefined : parameter.getConstraint();
    const text = constraint ? checker.typeToString(constraint).replace("; }", " }") : "any";
    // A type's name would need an import.
    return /[A-Z.]/.test(text.replace(/\w+\??:/g, "")) ? "any" : text;
  });
  const needed = texts.slice(0, texts.findLastIndex((text) => text !== undefined) + 1);
  return needed.length > 0 ? `<${needed.map((text) => text ?? "any").join(", ")}>` : undefined;
}

/** Whether a property is a member to call, as against a callback that the object merely holds. */
export function isOwnFunction({ types }: Context, property: ts.Symbol): boolean {
  if (property.flags & types.SymbolFlags.Method) return true;
  const declaration = declarationOf(property);
  const isParameter = !!(declaration?.parent as Partial<ts.SignatureDeclaration> | undefined)?.parameters;
  return !isParameter && !(property.flags & types.SymbolFlags.Optional);
}
