// The values that the subject gives out or holds in public, and that a later call could take.
import type ts from "typescript";
import { IDENTIFYING_FIELD } from "../../guesses.js";
import type { Offer, Shape, Slot } from "../../model.js";
import { ANY, STRING, isNullish } from "../../shapes.js";
import type { Scope } from "../context.js";
import { publicFields } from "../shapes/slots.js";

/** The most fields of one result that are looked at. */
const MOST_FIELDS = 8;
const MOST_HOLDINGS = 40;

/** The one shape that a value has unless it is `null` or `undefined`. */
function soleOption(whole: Shape): Shape | undefined {
  const options = (whole.kind === "union" ? whole.options : [whole]).filter((option) => !isNullish(option));
  return options.length === 1 ? options[0] : undefined;
}

/** The parts of a result that are worth passing on: itself, and from `inside` an item, a field, or a field of an item. */
export function offersOf(scope: Scope, result: Shape, inside = true): Offer[] {
  const visit = (whole: Shape, path: Offer["path"], before: boolean[], optional = false): Offer[] => {
    const sole = soleOption(whole);
    if (!sole) return [];
    // A result whose type cannot be worked out may still be a number or a string.
    const shape = sole.kind === "any" || (sole.kind === "made" && !scope.context.origins.has(sole)) ? ANY : sole;
    const nullable = [...before, optional || whole.kind === "union" || typeof path.at(-1) === "number"];
    if (shape.kind === "promise") return path.length === 0 ? visit(shape.item, path, before) : [];
    if (shape.kind === "list")
      return shape.form === "array" && path.length === 0
        ? [0, 1].flatMap((at) => visit(shape.item, [at], nullable))
        : [];
    if (shape.kind === "template") return [{ path, shape: STRING, nullable }];
    const own = /^(number|string|object|made|any)$/.test(shape.kind) ? [{ path, shape, nullable }] : [];
    if (!inside || path.some((key) => typeof key === "string")) return own;
    if (shape === ANY) return [...own, { path: [...path, IDENTIFYING_FIELD], shape, nullable: [...nullable, false] }];
    const fields = shape.kind === "object" ? shape.fields : dataFields(scope, shape).filter(isIdentifying);
    return [
      ...own,
      ...fields
        .slice(0, MOST_FIELDS)
        .flatMap((field) => visit(field.shape, [...path, field.name], nullable, field.optional)),
    ];
  };
  const isIdentifying = ({ shape }: Slot): boolean =>
    /^(number|string|template|any)$/.test(shape.kind) || (shape.kind === "made" && isBrand(scope, shape));
  return visit(result, [], []);
}

function isBrand({ context: { origins, types } }: Scope, shape: Shape): boolean {
  const type = shape.kind === "made" ? origins.get(shape)?.type : undefined;
  return !!type && !!(type.flags & types.TypeFlags.Intersection);
}

function dataFields({ context: { origins, types } }: Scope, shape: Shape, more = 0): Slot[] {
  const origin = shape.kind === "made" ? origins.get(shape) : undefined;
  const isData = (property: ts.Symbol): boolean =>
    !!(property.flags & (types.SymbolFlags.Property | more)) &&
    types.checker.getTypeOfSymbol(property).getCallSignatures().length === 0;
  return origin ? publicFields(origin.scope, origin.type, isData) : [];
}

/** The shortest paths from `instance` to values of the wanted shapes. `wantedAs` gives those for which a shape will do. */
export function holdingsOf(scope: Scope, instance: Shape, wantedAs: (shape: Shape) => Shape[]): Offer[] {
  const { GetAccessor } = scope.context.types.SymbolFlags;
  const holdings: Offer[] = [];
  const places: Offer[] = [{ path: [], shape: instance, nullable: [false] }];
  for (const { path, shape, nullable } of places) {
    const enter = (key: string | number, whole: Shape, optional: boolean): void => {
      const sole = soleOption(whole);
      if (sole)
        places.push({ path: [...path, key], shape: sole, nullable: [...nullable, optional || whole.kind === "union"] });
    };
    const wanted = path.length > 0 ? wantedAs(shape) : [];
    holdings.push(...wanted.map((as) => ({ path, shape: as, nullable })));
    if (holdings.length >= MOST_HOLDINGS) break;
    if (shape.kind === "list" && shape.form === "array" && path.length < 3)
      for (const at of [0, 1, 2]) enter(at, shape.item, true);
    else if (shape.kind === "tuple" && path.length < 3 && !shape.items.some(({ rest }) => rest))
      shape.items.forEach((item, at) => enter(at, item.shape, item.optional));
    else if (path.length < 2)
      for (const field of shape.kind === "object" ? shape.fields : dataFields(scope, shape, GetAccessor))
        enter(field.name, field.shape, field.optional);
  }
  return holdings;
}
