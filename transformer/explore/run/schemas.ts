// Reads what a loaded schema asks of a value. One that cannot be read still filters the values that are drawn.
import type { Constraint } from "../values/constraint.js";

/** The user's schemas have no common type beyond the standard, so this file reads them untyped. */
type Schema = any;

export function constraintOf(schema: Schema): Constraint | undefined {
  if (schema instanceof RegExp) return patternOf(schema);
  try {
    const standard = schema?.["~standard"];
    const options = { target: "draft-2020-12", libraryOptions: { unrepresentable: "any" } };
    if (standard?.jsonSchema) return standard.jsonSchema.input(options);
    return standard?.vendor === "valibot"
      ? fromValibot(schema)
      : standard?.vendor === "zod"
        ? fromZod(schema)
        : undefined;
  } catch {
    // A schema refuses to describe itself if it has a part that JSON cannot hold, and a recursive one never ends.
    return undefined;
  }
}

const patternOf = ({ source, flags }: RegExp): Constraint => ({ pattern: source, flags });

const mapValues = (entries: object, read: (schema: Schema) => Constraint): Constraint["properties"] =>
  Object.fromEntries(Object.entries(entries).map(([name, schema]) => [name, read(schema)]));

/** The bounds of a number, or those of the length of anything else. */
function bounds(type: string, least: number | undefined, most: number | undefined): Constraint {
  const [low, high] =
    type === "number"
      ? ["minimum", "maximum"]
      : type === "array"
        ? ["minItems", "maxItems"]
        : ["minLength", "maxLength"];
  return { ...(least !== undefined && { [low]: least }), ...(most !== undefined && { [high]: most }) };
}

function fromValibot(schema: Schema): Constraint {
  const { type, wrapped, entries, item, options, pipe = [] } = schema;
  if (wrapped) return fromValibot(wrapped);
  if (entries) {
    const required = Object.keys(entries).filter((name) => !entries[name].wrapped);
    return { type: "object", properties: mapValues(entries, fromValibot), required };
  }
  if (type === "union") return { anyOf: options.map(fromValibot) };
  if (options || type === "literal") return { enum: options ?? [schema.literal] };
  const asks = pipe.map(({ type: action, requirement: need }: Schema): Constraint => {
    if (need instanceof RegExp) return patternOf(need);
    if (/^(min|max)_(value|length)$|^length$/.test(action))
      return bounds(type, action.startsWith("max") ? undefined : need, action.startsWith("min") ? undefined : need);
    const others = { gt_value: "exclusiveMinimum", lt_value: "exclusiveMaximum", multiple_of: "multipleOf" };
    return action in others
      ? { [others[action as keyof typeof others]]: need }
      : action === "url"
        ? { format: action }
        : {};
  });
  return Object.assign({ type, items: item && fromValibot(item) }, ...asks);
}

/** Releases of zod before 4.2 cannot describe themselves. Version 4 gathers its checks in a bag, and 3 lists them. */
function fromZod(schema: Schema): Constraint {
  const definition = schema._zod?.def ?? schema._def;
  const inner = definition.innerType ?? definition.schema ?? definition.in;
  if (inner) return fromZod(inner);
  const type: string = definition.typeName?.slice(3).toLowerCase() ?? definition.type;
  if (type === "object") {
    const required = Object.keys(schema.shape).filter((name) => !schema.shape[name].safeParse(undefined).success);
    return { type, properties: mapValues(schema.shape, fromZod), required };
  }
  if (type === "enum") return { enum: schema.options };
  const { minimum, maximum, patterns = [], ...bag } = schema._zod?.bag ?? {};
  const asks = (schema._zod ? [] : (definition.checks ?? [])).map(({ kind, value, inclusive, regex }: Schema) => {
    if (inclusive === false) return { [kind === "min" ? "exclusiveMinimum" : "exclusiveMaximum"]: value };
    if (/^(min|max|length)$/.test(kind))
      return bounds(type, kind === "max" ? undefined : value, kind === "min" ? undefined : value);
    return regex ? patternOf(regex) : kind === "multipleOf" ? { multipleOf: value } : { format: kind };
  });
  return Object.assign(
    { ...bag, type, items: type === "array" ? fromZod(schema.element) : undefined },
    bounds(type, minimum ?? definition.minLength?.value, maximum ?? definition.maxLength?.value),
    ...Array.from<RegExp, Constraint>(patterns, patternOf),
    ...asks,
  );
}
