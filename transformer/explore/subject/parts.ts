import type { Shape, Slot } from "./model.js";

/** The slots that a value of a shape has directly. */
export function slotsIn(shape: Shape): Slot[] {
  return shape.kind === "object" ? shape.fields : shape.kind === "tuple" ? shape.items : [];
}

/** The shapes of the values that go into a value of this one. */
export function partsOfShape(shape: Shape): Shape[] {
  const held = slotsIn(shape).map((slot) => slot.guess ?? slot.shape);
  if (shape.kind === "union") return shape.options;
  if (shape.kind === "template") return shape.parts;
  if (shape.kind === "object" && shape.index) return [...held, shape.index.key, shape.index.item];
  if (shape.kind === "map") return [shape.key, shape.item];
  if (shape.kind === "function") return [shape.returns];
  if (shape.kind === "made") return shape.stub ? [shape.stub] : [];
  return "item" in shape ? [shape.item] : held;
}

/** `roots` and every shape that goes into them, however deep, through those that `enters` picks. */
export function shapesBelow(roots: Shape[], enters: (shape: Shape) => boolean = () => true): Set<Shape> {
  const shapes = new Set(roots);
  for (const shape of shapes) for (const part of enters(shape) ? partsOfShape(shape) : []) shapes.add(part);
  return shapes;
}
