// The ways in which one declaration makes a value of a type: as a constructor, a static factory or a function.
import type ts from "typescript";
import { isClass, isFunction } from "../../../../source/tree.js";
import type { Made, Shape, Slot } from "../../model.js";
import { ANY } from "../../shapes.js";
import type { Draft } from "../../source/callables.js";
import type { Declared } from "../../source/declarations.js";
import { exportIndex } from "../../source/exports.js";
import type { Module } from "../../source/module.js";
import { filledLater } from "../../source/outline.js";
import { argumentsOf, constraintOf, declarationOf, hasNoName, isOptional, isPublic, typeEndingAt } from "../checker.js";
import { type Context, type Origin, type Scope, isSameShape } from "../context.js";
import { argumentsAs, lineageOf, resultType, typeOf } from "./heritage.js";
import { signaturesOf } from "./signatures.js";
import { publicFields, slotOf } from "../shapes/slots.js";
import { bindAll } from "../shapes/type-arguments.js";

/** What an exported class or function offers to make `shape`, or a subtype of it. */
export function makersIn(context: Context, shape: Made, module: Module, declared: Declared): Draft[] {
  const { types } = context;
  const { name, node, exported } = declared;
  const origin = context.origins.get(shape)!;
  const type = exported !== undefined && (isClass(node) || isFunction(node)) && typeOf(context, module, declared);
  if (!type) return [];
  const draftsOf = (form: Draft["form"], member: string, signature: ts.Signature, on?: ts.Type): Draft[] => {
    const given = typeArgumentsToMake(origin, signature);
    if (!given) return [];
    const holder = exportIndex(context.exports, module, name);
    const site = { module, lineage: isClass(node) ? lineageOf(context, type) : [] };
    const drafts = signaturesOf(origin.scope, signature, { given, on }).map((each): Draft => ({
      form,
      name: member,
      holder,
      makes: shape,
      site,
      ...each,
    }));
    const scope = bindAll(origin.scope, signature.getTypeParameters() ?? [], given);
    return form === "new" ? drafts.map((draft) => withFields(scope, type, draft)) : drafts;
  };
  if (!isClass(node)) return type.getCallSignatures().flatMap((signature) => draftsOf("function", name, signature));
  if (!argumentsAs(context, type, origin.identity)) return [];

  // A declaration file may describe the class as an interface, which has no constructor.
  const own = type.getSymbol()!.flags & types.SymbolFlags.Class ? type : typeEndingAt(types, module.file, node.end);
  const statics = own && types.checker.getTypeOfSymbol(own.getSymbol()!);
  const constructors = (node.abstract ? [] : (statics?.getConstructSignatures() ?? [])).filter((each) =>
    isPublic(types, each),
  );
  const factories = (statics?.getProperties() ?? []).filter(
    (property) => !hasNoName(property) && isPublic(types, property),
  );
  return [
    ...constructors.flatMap((signature) => draftsOf("new", "constructor", signature)),
    ...factories.flatMap((property) =>
      types.checker
        .getTypeOfSymbol(property)
        .getCallSignatures()
        .flatMap((signature) => draftsOf("static", property.name, signature, statics)),
    ),
  ];
}

/** What a signature's type parameters must be for its result to be of the wanted type. It is `undefined` if nothing will do. */
function typeArgumentsToMake(origin: Origin, signature: ts.Signature): Map<ts.Type, Shape> | undefined {
  const { context } = origin.scope;
  const { types } = context;
  const result = resultType(context, signature);
  const found = argumentsAs(context, result, origin.identity);
  if (!found) return undefined;
  const parameters: readonly ts.Type[] = signature.getTypeParameters() ?? [];
  const wanted = argumentsAs(context, origin.type, origin.identity)!;
  // A class's own type parameters are known to take what the wanted type has.
  const isOwn = (parameter: ts.Type): boolean =>
    result.getSymbol() === origin.identity &&
    argumentsOf(types, types.checker.getDeclaredTypeOfSymbol(result.getSymbol()!)).some(
      (each) => each.getSymbol() === parameter.getSymbol(),
    );
  const given = new Map<ts.Type, Shape>();
  for (const [index, argument] of found.entries()) {
    const shape = origin.typeArguments[index];
    if (!shape || !parameters.includes(argument)) continue;
    const constraint = constraintOf(argument);
    // `any` leaves the choice open.
    if (constraint && wanted[index]!.flags & types.TypeFlags.Any) continue;
    const isAllowed =
      !constraint ||
      isOwn(argument) ||
      types.checker.isTypeAssignableTo(wanted[index]!, constraint) ||
      isSameShape(origin.scope.shapeOf(constraint), shape);
    if (!isAllowed) return undefined;
    given.set(argument, shape);
  }
  const scope = bindAll(origin.scope, parameters, given);
  const agrees = (argument: ts.Type, index: number): boolean => {
    const shape = scope.shapeOf(argument);
    return (
      shape === ANY || !!(wanted[index]!.flags & types.TypeFlags.Any) || isSameShape(shape, origin.typeArguments[index])
    );
  };
  return found.every(agrees) || types.checker.isTypeAssignableTo(result, origin.type) ? given : undefined;
}

/** An entity is made as its framework makes it: with `new`, and then its fields are set. */
function withFields(scope: Scope, type: ts.Type, draft: Draft): Draft {
  const names = draft.parameters.length === 0 ? filledLater(draft.site!.lineage) : [];
  const fields = publicFields(scope, type, ({ name }) => names.includes(name));
  return fields.length > 0 ? { ...draft, fills: true, parameters: [objectSlot("fields", fields)] } : draft;
}

const objectSlot = (name: string, fields: Slot[]): Slot => ({
  name,
  shape: { kind: "object", fields },
  optional: false,
});

/** The constructor of an exported abstract class, with a first parameter for its abstract members. */
export function abstractMaker(context: Context, shape: Made): Draft | undefined {
  const { types } = context;
  const origin = context.origins.get(shape)!;
  const lineage = lineageOf(context, origin.type);
  const [own] = lineage;
  const symbol = origin.type.getSymbol();
  if (!own?.node.abstract || !symbol || origin.type.flags & types.TypeFlags.Intersection) return undefined;
  const missing = origin.type.getProperties().filter((property) => {
    const declaration = declarationOf(property);
    return declaration && types.modifiersOf(declaration) & types.ModifierFlags.Abstract;
  });
  const [signature] = types.checker.getTypeOfSymbol(symbol).getConstructSignatures();
  const given = signature && !missing.some(hasNoName) && typeArgumentsToMake(origin, signature);
  const holder = given ? exportIndex(context.exports, own.module, own.name) : undefined;
  if (!given || holder === undefined) return undefined;
  const members = missing.map((property) => slotOf(origin.scope, property, isOptional(types, property)));
  const parameters = [
    objectSlot("members", members),
    ...signaturesOf(origin.scope, signature, { given })[0]!.parameters,
  ];
  return { form: "new", name: "constructor", holder, makes: shape, abstract: true, parameters };
}
