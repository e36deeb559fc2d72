// Puts the contracts in a slot's type, as that is written, on the shapes that they are for. Those are copied, since
// other slots share them.
import type { Shape, Slot, Written } from "../subject/model.js";

const shapes = new WeakMap<Slot, Shape>();

/** The shape to draw for a slot. */
export function ruledShapeOf(slot: Slot): Shape {
  if (!slot.written) return slot.shape;
  if (!shapes.has(slot)) shapes.set(slot, withRules(slot.shape, slot.written));
  return shapes.get(slot)!;
}

/** Whether a function must be a constant one, for its result to be tested. */
export function hasRuledResult(returns: Shape): boolean {
  if (returns.kind === "promise") return hasRuledResult(returns.item);
  return !!returns.plain || (returns.kind === "union" && returns.options.some(hasRuledResult));
}

function withRules(shape: Shape, written: Written | undefined): Shape {
  if (!written) return shape;
  const { contracts = [], ...rest } = written;
  if (shape.kind === "promise") return { ...shape, item: withRules(withRules(shape.item, rest.item), { contracts }) };
  const plain = withRulesInside(shape, rest);
  const more = contracts.filter((contract) => !plain.contracts?.includes(contract));
  return more.length > 0 ? { ...plain, contracts: more, plain } : plain;
}

function withRulesInside(shape: Shape, written: Written): Shape {
  const { options, key, item, parts, returns, answer } = written;
  if (shape.plain) return { ...shape, plain: withRulesInside(shape.plain, written) };
  if (options) {
    const all = optionsOf(shape).flatMap((option) => {
      const matches = options.filter(([whole]) => optionsOf(whole).some((each) => isAlike(each, option)));
      return matches.length > 0 ? matches.map(([, each]) => withRules(option, each)) : [option];
    });
    return all.length > 1 ? { kind: "union", options: all, name: shape.name } : all[0]!;
  }
  const inSlots = (slots: Slot[], nameOf: (slot: Slot, at: number) => string, others?: Written): Slot[] =>
    slots.map((slot, at) => {
      const name = nameOf(slot, at);
      const own = parts && Object.hasOwn(parts, name) ? parts[name] : others;
      return own ? { ...slot, written: { ...slot.written, ...(slot.rest ? own.item : own) } } : slot;
    });
  if (shape.kind === "list" && item) return { ...shape, item: withRules(shape.item, item) };
  if (shape.kind === "map") return { ...shape, key: withRules(shape.key, key), item: withRules(shape.item, item) };
  if (shape.kind === "tuple" && parts) return { ...shape, items: inSlots(shape.items, (_, at) => `${at}`) };
  if (shape.kind === "object" && (parts || item)) {
    const index = shape.index && { ...shape.index, item: withRules(shape.index.item, item) };
    return { ...shape, index, fields: inSlots(shape.fields, ({ name }) => name, index ? undefined : item) };
  }
  if (shape.kind !== "function") return shape;
  const free = { ...shape, returns: withRules(shape.returns, returns) };
  if (!answer) return free;
  const constant = { ...free, returns: withRules(free.returns, { contracts: [answer.contract] }) };
  return answer.readsParameter ? { kind: "union", options: [free, constant] } : constant;
}

const optionsOf = (shape: Shape): Shape[] => (shape.kind === "union" ? shape.options : [shape]);

/** Two objects in a union are told apart by their identity. */
const isAlike = (a: Shape, b: Shape): boolean =>
  a === b || (a.kind === b.kind && !/^(object|made|choice)$/.test(a.kind));
