// A type to a shape. Every value of the shape is of the type, though not every value of the type need be of the shape.
import type ts from "typescript";
import type { Shape } from "../../model.js";
import { unmakeable } from "../../shapes.js";
import { isPlatformType } from "./built-ins.js";
import { constraintOf, operandOf, partsOfType, read } from "../checker.js";
import { computedShape, isComputed } from "./computed.js";
import type { Scope } from "../context.js";
import { intersectionShape } from "./intersections.js";
import { keysOf, lookUp, wantFields } from "./keys.js";
import { primitiveShape } from "./primitives.js";
import { structureShape } from "./structures.js";
import { casedShape, templateShape } from "./templates.js";
import { unionShape } from "./unions.js";

/** Some generic types hold a new instance of themselves at every level, for ever. */
const MOST_NESTED_INSTANCES = 3;
/** This keeps within the stack. */
const DEEPEST = 80;

export function describe(scope: Scope, type: ts.Type): Shape {
  const primitive = primitiveShape(scope.context, type);
  if (primitive) return primitive;
  const { nesting } = scope.context;
  const symbol = read(type, "aliasSymbol") ?? type.getSymbol();
  const counted = symbol && !isPlatformType(symbol) ? [undefined, symbol] : [undefined];
  const count = (step: number): void => counted.forEach((key) => nesting.set(key, (nesting.get(key) ?? 0) + step));
  if (counted.some((key) => (nesting.get(key) ?? 0) > (key ? MOST_NESTED_INSTANCES : DEEPEST)))
    return unmakeable(symbol?.name.startsWith("__") === false ? symbol.name : "object", "it is nested too deeply");
  count(1);
  const shape = compound(scope, type);
  count(-1);
  return shape;
}

function compound(scope: Scope, type: ts.Type): Shape {
  const { TypeFlags: is, checker } = scope.context.types;
  const { flags } = type;
  const orUnknown = (shape: Shape | undefined): Shape =>
    shape ?? unmakeable(checker.typeToString(type), "it depends on a type argument in a way that cannot be worked out");

  if (flags & is.TypeParameter) {
    if ((type as { isThisType?: boolean }).isThisType) return scope.shapeOf(constraintOf(type));
    const shape = scope.argumentFor(type.getSymbol()!);
    if (!shape) scope.unbound.add(type.getSymbol()!);
    return orUnknown(shape);
  }
  if (flags & is.Union)
    return unionShape(partsOfType(type).map(scope.shapeOf), read(type, "aliasSymbol")?.name ?? type.getSymbol()?.name);
  if (flags & is.Intersection) return intersectionShape(scope, type);
  if (flags & is.TemplateLiteral) {
    const shape = templateShape((type as ts.TemplateLiteralType).texts, partsOfType(type).map(scope.shapeOf));
    return shape ?? unmakeable(checker.typeToString(type), "a part of it is neither a plain string nor a number");
  }
  if (flags & is.StringMapping) return orUnknown(casedShape(type.getSymbol()!.name, scope.shapeOf(operandOf(type))));
  if (flags & is.Index) return orUnknown(keysOf(scope, scope.shapeOf(wantFields(scope, operandOf(type)))));
  if (flags & is.IndexedAccess) {
    const access = type as ts.IndexedAccessType;
    return orUnknown(
      lookUp(scope, scope.shapeOf(read(access, "objectType")), scope.shapeOf(read(access, "indexType"))),
    );
  }
  // Inside a conditional type, and as `NoInfer<T>`.
  if (flags & is.Substitution) return scope.shapeOf(read(type as ts.SubstitutionType, "baseType"));
  if (isComputed(scope, type)) return orUnknown(computedShape(scope, type));
  return orUnknown(flags & is.Object ? structureShape(scope, type) : undefined);
}
