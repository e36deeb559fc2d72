// From a shape to a value. Where none can be drawn the result is `undefined`, and the drawing's `lacking` says why.
import type { Value } from "../program/program.js";
import { hintOf } from "../subject/guesses.js";
import type { Shape, Slot } from "../subject/model.js";
import { NUMBER } from "../subject/shapes.js";
import { drawBigInt, drawChoice, drawSymbol, drawTemplate } from "./code.js";
import { constraintOn, settleOn, shapeFor } from "./constraint.js";
import { drawRuled } from "./draw-ruled.js";
import { type Drawing, type Place, ROOM, drawHabits } from "./drawing.js";
import { drawFunction } from "./function.js";
import { callMaker, drawInstance } from "./instance.js";
import { drawList, drawMap, drawPromise, drawTuple } from "./list.js";
import { drawNumber } from "./number.js";
import { drawObject } from "./object.js";
import { drawIssued, takeOne } from "./result.js";
import { drawString } from "./string.js";
import { drawUnion } from "./union.js";
import { ruledShapeOf } from "./written.js";

const DEEPEST = 9;
/** The kinds that cannot be empty, and so may lead on for ever. */
const NESTING = new Set<Shape["kind"]>(["made", "object", "tuple", "function", "promise"]);

type Given = Pick<Drawing, "subject" | "limits" | "supplies" | "random" | "attempts">;

/** Starts the drawing for one run. */
export function startDrawing({ subject, limits, supplies, random, attempts }: Given, zone?: string): Drawing {
  const drawing: Drawing = {
    subject,
    limits,
    supplies,
    random,
    attempts,
    habits: drawHabits(random, subject, zone),
    receiver: undefined,
    numbers: [],
    strings: [],
    lengths: [],
    pool: new Map(),
    merges: 6,
    room: ROOM,
    nextId: 0,
    prerequisites: [],
    lacking: undefined,
    draw: (shape, place) => draw(drawing, shape, place),
    drawSlot: (slot, place) => drawSlot(drawing, slot, place),
  };
  return drawing;
}

function drawSlot(drawing: Drawing, slot: Slot, place: Place): Value | undefined {
  const { name, typeName, aims, shape, literals = place.literals } = slot;
  const { makers, constraints } = drawing.supplies;
  if (makers.size > 0) {
    const maker = [...(aims ?? []), typeName === shape.name ? undefined : typeName].find((each) => makers.has(each!));
    if (maker !== undefined) return callMaker(drawing, maker, undefined);
  }
  const constraint = constraintOn(slot, constraints, drawing.random) ?? place.constraint;
  // A schema says more than a guess from the way in which the code uses a value.
  const drawnAs = slot.guess && !constraint?.type ? slot.guess : ruledShapeOf(slot);
  const value = draw(drawing, drawnAs, { ...place, name: name || place.name, literals, constraint });
  if (drawing.lacking && place.own) drawing.lacking.aim ??= aims?.[0];
  return value;
}

function draw(drawing: Drawing, shape: Shape, place: Place): Value | undefined {
  const { contracts, plain } = shape;
  if (!contracts) return drawPlain(drawing, shape, place);
  return drawRuled(drawing, shape, place, (at) => (plain ? draw(drawing, plain, at) : drawPlain(drawing, shape, at)));
}

function drawPlain(drawing: Drawing, shape: Shape, given: Place): Value | undefined {
  const { random } = drawing;
  if (shape.name !== undefined && shape.kind !== "made" && drawing.supplies.makers.has(shape.name))
    return callMaker(drawing, shape.name, shape);
  const isTooMuch = drawing.room-- < -ROOM || given.depth > DEEPEST;
  if (isTooMuch && NESTING.has(shape.kind))
    return void (drawing.lacking = { type: shape.name ?? shape.kind, cause: "it is nested too deeply" });
  const place = given.constraint ? { ...given, constraint: settleOn(given.constraint, random) } : given;
  switch (shape.kind) {
    case "any":
      return drawAnything(drawing, place);
    case "number":
      return drawIssued(drawing, "number", place) ?? drawNumber(drawing, place);
    case "string":
      return drawIssued(drawing, "string", place) ?? drawString(drawing, place);
    case "boolean":
      return random.chance(0.5);
    case "bigint":
      return drawBigInt(drawing, place);
    case "symbol":
      return drawSymbol(drawing);
    case "choice":
      return drawChoice(drawing, shape);
    case "template":
      return drawTemplate(drawing, shape, place);
    case "union":
      return drawUnion(drawing, shape.options, place);
    case "list":
      return drawList(drawing, shape, place);
    case "map":
      return drawMap(drawing, shape, place);
    case "promise":
      return drawPromise(drawing, shape.item, place);
    case "tuple":
      return drawTuple(drawing, shape.items, place);
    case "object": {
      const issued = place.takesBack ? drawing.pool.get(shape)?.filter((entry) => entry.issued) : undefined;
      return (issued && random.chance(0.6) && takeOne(drawing, issued, place)) || drawObject(drawing, shape, place);
    }
    case "function":
      return drawFunction(drawing, shape, place);
    case "made":
      return drawInstance(drawing, shape, place);
  }
}

/** Mostly a number. A string among numbers would be a mixed type, so one is tried only where it may be an id. */
function drawAnything(drawing: Drawing, place: Place): Value | undefined {
  const described = place.constraint && shapeFor(place.constraint);
  if (described) return draw(drawing, described, place);
  if (place.constraint?.pattern) return drawString(drawing, place);
  const mayBeId = place.difficulty > 0 || hintOf(place.name).role === "identifier";
  return (mayBeId ? drawIssued(drawing, "string", place) : undefined) ?? draw(drawing, NUMBER, place);
}
