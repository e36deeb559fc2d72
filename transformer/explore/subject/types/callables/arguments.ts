// Prepares the classes and interfaces that a subject takes as arguments, and those that they need in turn.
import type ts from "typescript";
import { isClass } from "../../../../source/tree.js";
import type { Made, Offer, Shape } from "../../model.js";
import { partsOfShape, shapesBelow } from "../../parts.js";
import { type Skeleton, addCallables } from "../../source/callables.js";
import type { Module } from "../../source/module.js";
import { planOf } from "../../source/outline.js";
import { isPublic, read } from "../checker.js";
import type { Context, Scope } from "../context.js";
import { addAnswers } from "../contracts/tagged.js";
import { argumentsAs, lineageOf, moduleOf, typeOf } from "./heritage.js";
import { makersOf } from "./implementations.js";
import { abstractMaker } from "./makers.js";
import { membersOfType } from "./members.js";
import { holdingsOf } from "./offers.js";
import { objectShape } from "../shapes/structures.js";
import { bindAll } from "../shapes/type-arguments.js";

/** How many types of one subject get makers, and how many get a stub. The nearest come first. */
const MOST_WITH_MAKERS = 40;
const MOST_WITH_STUBS = 100;

export function prepareArguments(scope: Scope, module: Module, skeleton: Skeleton): void {
  const { context } = scope;
  const parametersOf = (indexes: number[]): Shape[] =>
    indexes.flatMap((index) => skeleton.callables[index]!.parameters.map(({ shape }) => shape));
  const direct = parametersOf([...skeleton.callables.keys()]);
  if (direct.some(({ kind }) => kind === "any"))
    skeleton.neighbours = classesIn(scope, module).filter((shape) => shape !== skeleton.instance);
  addPaths(scope, skeleton, shapesBelow(direct));

  const seen = new Set<Shape>([skeleton.instance ?? []].flat());
  let rank = 0;
  /** Prepares the types that it takes to make `shapes`. Gives those that their stubs answer with and their members take. */
  const prepareAll = (shapes: Shape[], isNeeded: boolean): Shape[] => {
    const further: Shape[] = [];
    for (const shape of shapes) {
      if (seen.has(shape)) continue;
      seen.add(shape);
      if (shape.kind !== "made") shapes.push(...partsOfShape(shape));
      else if (context.origins.has(shape)) {
        prepare(context, shape, module, skeleton, { rank: rank++, isNeeded });
        shapes.push(...parametersOf([shape.makers, shape.stubMaker ?? []].flat()));
        further.push(...partsOfShape(shape), ...parametersOf(shape.members));
      }
    }
    return further;
  };
  let further = prepareAll([...direct, ...skeleton.neighbours], true);
  while (further.length > 0) further = prepareAll(further, false);
}

function classesIn(scope: Scope, module: Module): Made[] {
  return [...module.declared.values()].flatMap((declared) => {
    const type = isClass(declared.node) && declared.exported !== undefined && typeOf(scope.context, module, declared);
    const shape = type && bindAll(scope, read(type as ts.InterfaceType, "typeParameters") ?? []).shapeOf(type);
    return shape && shape.kind === "made" ? shape : [];
  });
}

interface Priority {
  /** The number of types that were prepared before it. */
  rank: number;
  /** An argument of the subject's cannot be made without it. Any other type gets the least that will do. */
  isNeeded: boolean;
}

function prepare(
  context: Context,
  shape: Made,
  module: Module,
  skeleton: Skeleton,
  { rank, isNeeded }: Priority,
): void {
  const { type, scope, canBeStubbed } = context.origins.get(shape)!;
  if (canBeStubbed && rank < MOST_WITH_STUBS) addAnswers(context, type, (shape.stub = objectShape(scope, type)));
  if (rank < MOST_WITH_MAKERS && (isNeeded || !shape.stub)) {
    const makers = makersOf(context, shape, module);
    shape.makers = addCallables(skeleton, makers, false);
    shape.lacksChecks =
      !!shape.contracts && !makers.some(({ site }) => site?.lineage.some((owner) => planOf(owner)?.invariants.length));
    const standIn = abstractMaker(context, shape);
    if (standIn) [shape.stubMaker] = addCallables(skeleton, [standIn], false);
    const lineage = lineageOf(context, type);
    shape.linked = lineage.length > 0 && isLinked(context, type);
    if (isNeeded && (lineage.length > 0 || (canBeStubbed && shape.makers.length > 0))) {
      const site = lineage[0] && { module: lineage[0].module, lineage };
      const methods = membersOfType(scope, type).flatMap((draft) =>
        draft.form === "method" ? { ...draft, site } : [],
      );
      shape.members = addCallables(skeleton, methods, false);
    }
  }
  if (shape.makers.length === 0 && !shape.stub && shape.stubMaker === undefined)
    shape.cause = rank < MOST_WITH_MAKERS ? whyNoMaker(context, type) : "too many other types come before it";
}

function whyNoMaker(context: Context, type: ts.Type): string {
  const symbol = read(type, "aliasSymbol") ?? type.getSymbol();
  if (symbol && !moduleOf(context, symbol))
    return "it is not declared in the project's source, and no exported function there returns one";
  const [own] = lineageOf(context, type);
  if (!own || own.name !== symbol?.name) return "no exported function returns one";
  const isExported = own.module.declared.get(own.name)?.exported !== undefined;
  return `${isExported ? "its constructor is not public" : "its class is not exported"}, and no exported function returns one`;
}

/** Whether a class has a public field such as `next` or `parent`, which holds one more of its kind. */
function isLinked({ types }: Context, type: ts.Type): boolean {
  const { checker } = types;
  return type.getProperties().some((property) => {
    const held = checker.getNonNullableType(checker.getTypeOfSymbol(property));
    return isPublic(types, property) && held.getSymbol() === type.getSymbol();
  });
}

/** Finds where the subject holds or gives out what its members take, also as a class that implements it. */
function addPaths(scope: Scope, skeleton: Skeleton, taken: Set<Shape>): void {
  const { context } = scope;
  const { origins, types } = context;
  const wanted = [...taken].filter((shape) => shape.kind === "made" || (shape.kind === "object" && shape.name));
  if (wanted.length === 0) return;
  const isSubtype = (shape: Shape, of: Shape): boolean => {
    const [own, other] = [shape, of].map((each) => (each.kind === "made" ? origins.get(each) : undefined));
    return (
      !!own &&
      !!other &&
      !!argumentsAs(context, own.type, other.identity) &&
      types.checker.isTypeAssignableTo(own.type, other.type)
    );
  };
  const answers = new Map<Shape, Shape[]>();
  const wantedAs = (shape: Shape): Shape[] => {
    if (!answers.has(shape))
      answers.set(
        shape,
        wanted.filter((each) => each === shape || isSubtype(shape, each)),
      );
    return answers.get(shape)!;
  };
  const widened = (offer: Offer): Offer[] =>
    [...new Set([offer.shape, ...wantedAs(offer.shape)])].map((shape) => ({ ...offer, shape }));
  for (const callable of skeleton.callables) callable.offers = callable.offers.flatMap(widened);
  if (skeleton.instance) skeleton.holdings = holdingsOf(scope, skeleton.instance, wantedAs);
}
