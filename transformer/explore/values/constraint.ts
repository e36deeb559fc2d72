// What a rule asks of a value, in the terms of JSON Schema. It steers a draw within the declared type, and no more:
// the rule itself still decides whether the value is accepted.
import type { Shape, Slot } from "../subject/model.js";
import { ANY, BOOLEAN, NUMBER, STRING, arrayOf } from "../subject/shapes.js";
import type { Random } from "./random.js";

export interface Constraint {
  type?: string;
  enum?: unknown[];
  const?: unknown;
  anyOf?: Constraint[];
  oneOf?: Constraint[];
  allOf?: Constraint[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  /** The flags of `pattern`, which JSON Schema has no word for. */
  flags?: string;
  format?: string;
  items?: Constraint;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, Constraint | undefined>;
  required?: string[];
}

/** What the rules of a slot ask for. Some draws ignore it, since a rule may as well forbid a pattern as demand it. */
export function constraintOn(
  { patterns, schemas }: Pick<Slot, "patterns" | "schemas">,
  known: (Constraint | undefined)[],
  random: Random,
): Constraint | undefined {
  if ((!patterns?.length && !schemas?.length) || random.chance(0.2)) return undefined;
  const all = [
    ...(patterns ?? []).map(({ source, flags }): Constraint => ({ pattern: source, flags })),
    ...(schemas ?? []).flatMap((index) => known[index] ?? []),
  ];
  return all.length > 1 ? { ...random.pick(all), allOf: all } : all[0];
}

/** One of the alternatives that a constraint allows, with what all of its parts ask for. */
export function settleOn(constraint: Constraint, random: Random): Constraint {
  const { anyOf, oneOf, allOf, ...own } = constraint;
  const options = anyOf ?? oneOf;
  const option = options?.length ? settleOn(random.pick(options), random) : undefined;
  return allOf || option ? Object.assign({ allOf }, ...(allOf ?? []), own, option) : constraint;
}

/** One of the values that a constraint lists, if any is of the type. */
export function listedIn<Type>(
  constraint: Constraint,
  random: Random,
  isOfType: (value: unknown) => value is Type,
): Type | undefined {
  const listed = (constraint.enum ?? [constraint.const]).filter(isOfType);
  return listed.length > 0 ? random.pick(listed) : undefined;
}

/** For a value that has no type of its own: the shape that its constraint describes. */
export function shapeFor({ type, properties = {}, required = [] }: Constraint): Shape | undefined {
  if (type === "array") return arrayOf(ANY);
  if (type !== "object") return type === "string" ? STRING : type === "boolean" ? BOOLEAN : type ? NUMBER : undefined;
  const fields = Object.keys(properties).map((name) => ({ name, shape: ANY, optional: !required.includes(name) }));
  return { kind: "object", fields };
}
