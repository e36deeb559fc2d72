// A type to a shape.
import type ts from "typescript";
import type { Shape } from "../model.js";
import { ANY, NUMBER, STRING, choice, made } from "../shapes.js";
import { partsOfType, read } from "./checker.js";
import type { Context, Describer, Scope } from "./context.js";
import { primitiveShape, unionShape } from "./primitives.js";
import { structureShape } from "./structures.js";

/** Some generic types make a new type at every level, for ever. */
const DEEPEST = 10;

export function describer(context: Context, scope: Scope, depth = 0): Describer {
  return (type) => (type ? describe(context, scope, type, depth) : ANY);
}

export function describe(context: Context, scope: Scope, type: ts.Type, depth = 0): Shape {
  const known = scope.bound.get(type) ?? scope.described.get(type);
  if (known) return known;
  if (depth > DEEPEST || scope.described.size > 5000) return made("a deeply nested type");
  const shape = primitiveShape(context, type) ?? compound(context, scope, type, depth + 1);
  scope.described.set(type, shape);
  return shape;
}

function compound(context: Context, scope: Scope, type: ts.Type, depth: number): Shape {
  const { TypeFlags: is, checker } = context.types;
  const inner = describer(context, scope, depth);
  const { flags } = type;
  if (flags & is.TypeParameter) {
    const constraint = type.getConstraint();
    return !constraint || takesNumbers(context, constraint) ? NUMBER : inner(constraint);
  }
  if (flags & is.NonPrimitive) return { kind: "object", fields: [{ name: "id", shape: NUMBER, optional: false }] };
  if (flags & is.Union)
    return unionShape(partsOfType(type).map(inner), read(type, "aliasSymbol")?.name ?? type.getSymbol()?.name);
  if (flags & is.TemplateLiteral)
    return {
      kind: "template",
      texts: [...(type as ts.TemplateLiteralType).texts],
      parts: partsOfType(type).map(inner),
    };
  if (flags & is.Index) {
    const owner = inner((type as ts.IndexType).type ?? read(type as ts.TypeReference, "target"));
    const names = owner.kind === "object" ? owner.fields.map(({ name }) => JSON.stringify(name)) : [];
    return names.length > 0 ? choice(...names) : owner.kind === "object" && owner.index ? owner.index.key : STRING;
  }
  if (flags & is.IndexedAccess) {
    const access = type as ts.IndexedAccessType;
    const found = lookUp(inner(read(access, "objectType")), inner(read(access, "indexType")));
    if (found) return found;
  }
  if (flags & (is.Object | is.Intersection)) return structureShape(context, scope, inner, type);
  const constraint = checker.getBaseConstraintOfType(type);
  return constraint && constraint !== type ? inner(constraint) : ANY;
}

function takesNumbers({ types: { checker } }: Context, type: ts.Type): boolean {
  return checker.isTypeAssignableTo(checker.getNumberType(), type);
}

function lookUp(owner: Shape, key: Shape): Shape | undefined {
  if (owner.kind === "list") return owner.item;
  if (owner.kind !== "object") return undefined;
  const only = key.kind === "choice" && key.values.length === 1 ? key.values[0]!.text : undefined;
  return owner.fields.find(({ name }) => JSON.stringify(name) === only)?.shape ?? owner.index?.item;
}
