// Shapes as sets of values.
import type { Shape } from "../../model.js";
import { BOOLEAN, NEVER, NULL, VOID, choice, isNullish } from "../../shapes.js";

/** A choice with a name holds samples of a built-in class, or is an enum or an alias that a maker may be named for. */
const isLiteral = (part: Shape): boolean => part.kind === "choice" && !part.name && part !== VOID && part !== NULL;

/** Literals are gathered into one choice, so that ten of them do not crowd out an object. */
export function unionShape(parts: Shape[], name?: string): Shape {
  const flat = parts.flatMap((part) => (part.kind === "union" ? part.options : part === NEVER ? [] : part));
  const values = flat.flatMap((part) => (part.kind === "choice" && isLiteral(part) ? part.values : []));
  const options = [...new Set(flat.filter((part) => !isLiteral(part)))];
  if (values.length > 0)
    options.unshift(`${values.map(({ text }) => text).sort()}` === "false,true" ? BOOLEAN : { kind: "choice", values });
  if (options.length > 1) return { kind: "union", options, name };
  const [only = NEVER] = options;
  return only.kind === "choice" && isLiteral(only) ? { ...only, name } : only;
}

/** The members of a union, with each literal by itself. */
export function optionsOf(shape: Shape): Shape[] {
  if (shape === NEVER) return [];
  if (shape.kind === "union") return shape.options.flatMap(optionsOf);
  if (shape.kind === "boolean") return [choice("true"), choice("false")];
  if (shape.kind !== "choice" || shape.values.length === 1 || familyOf(shape) === "object") return [shape];
  return shape.values.map((value) => ({ kind: "choice", values: [value] }));
}

/** Applies `change` to each member of a union. It is `undefined` if any result is. */
export function distribute(shape: Shape, change: (option: Shape) => Shape | undefined): Shape | undefined {
  const results = optionsOf(shape).map(change);
  return results.every((result) => result !== undefined) ? unionShape(results) : undefined;
}

/** `shape` without those members of a union that `test` picks. */
export function without(shape: Shape, test: (option: Shape) => boolean): Shape {
  if (shape.kind !== "union" || !shape.options.some(test)) return shape;
  const options = shape.options.filter((option) => !test(option));
  return options.length > 1 ? { ...shape, options } : (options[0] ?? shape);
}

/** The string or number that is a shape's only value. */
export const literalOf = (shape: Shape): string | number | undefined =>
  shape.kind === "choice" && shape.values.length === 1 ? shape.values[0]!.literal : undefined;

/** Like `typeof`, for a shape that is no union. */
function familyOf(shape: Shape): string | undefined {
  if (shape.kind === "any" || shape.kind === "made") return undefined;
  if (shape.kind === "template") return "string";
  if (shape.kind !== "choice")
    return /^(number|string|boolean|bigint|symbol)$/.test(shape.kind) ? shape.kind : "object";
  if (isNullish(shape)) return "nothing";
  if (shape.builtIn) return "object";
  const [{ literal, text }] = shape.values as [(typeof shape.values)[number]];
  return literal !== undefined ? typeof literal : text === "true" || text === "false" ? "boolean" : "bigint";
}

/** Whether every value of `shape` is one of `whole`. It is `undefined` where shapes are too rough to tell. */
export function fits(shape: Shape, whole: Shape): boolean | undefined {
  if (shape === whole || whole.kind === "any") return true;
  const all = optionsOf(shape).map((option) => {
    const answers = optionsOf(whole).map((target) => fitsOne(option, target));
    return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
  });
  return all.includes(false) ? false : all.includes(undefined) ? undefined : true;
}

function fitsOne(shape: Shape, target: Shape): boolean | undefined {
  if (shape === target) return true;
  const [own, wanted] = [familyOf(shape), familyOf(target)];
  if (own === undefined || wanted === undefined) return own === "nothing" ? false : undefined;
  // A primitive has fields too, as a string has `length`.
  if (own !== wanted) return target.kind === "object" && own !== "nothing" ? undefined : false;
  if (target.kind === "list" && shape.kind === "list" && shape.form === target.form)
    return fits(shape.item, target.item);
  if (target.kind === "list" && shape.kind === "tuple" && target.form === "array")
    return fits(unionShape(shape.items.map((item) => item.shape)), target.item);
  if (own === "object") return undefined;
  if (target.kind === "template") return undefined;
  return target.kind !== "choice" || (shape.kind === "choice" && shape.values[0]!.text === target.values[0]!.text);
}
