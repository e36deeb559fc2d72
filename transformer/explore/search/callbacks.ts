// Functions to pass. They are pure and consistent, since a class may rightly rely on that.
import type { Shape } from "../subject/model.js";
import { type Value, code } from "../program.js";
import type { Place, Run } from "./run.js";

type FunctionShape = Extract<Shape, { kind: "function" }>;

const isKey = ({ kind }: Shape): boolean => kind === "number" || kind === "string" || kind === "any";

/** A function that works on its parameters, or `undefined` where a constant one will do. */
export function drawCallback({ random, request }: Run, shape: FunctionShape, place: Place): Value | undefined {
  const { parameters, pair } = shape;
  const isAsync = shape.returns.kind === "promise";
  const returns = shape.returns.kind === "promise" ? shape.returns.item : shape.returns;
  const arrow = (text: string): Value => code(isAsync ? `async ${text}` : text);
  if (request.wide && !place.making && random.chance(0.1)) return arrow('() => { throw new Error("a"); }');

  const [first] = parameters;
  if (!first) return isAsync || !isKey(returns) ? undefined : source(returns, place);
  const key = keyOf(first.shape);
  if (key && pair) {
    const [a, b] = [`a${key.path}`, `b${key.path}`];
    if (returns.kind === "boolean")
      return arrow(`(a, b) => ${a} ${/less|before|compar|prior|order/i.test(place.name) ? "<" : "==="} ${b}`);
    if (key.kind === "string" && returns.kind === "number")
      return arrow(`(a, b) => (${a} < ${b} ? -1 : ${a} > ${b} ? 1 : 0)`);
    if (key.kind !== "string" && returns.kind !== "string" && isKey(returns)) return arrow(`(a, b) => ${a} - ${b}`);
  }
  if (key && parameters.length === 2 && /compar/i.test(place.name) && isKey(returns)) return arrow("(a, b) => a - b");

  const bodies = bodiesFor(first.shape, returns, key);
  // What a constructor is given may well be a hash or a key, which must tell values apart.
  if (bodies.length > 0 && place.making && returns.kind !== "boolean") return arrow(`(x) => ${bodies[0]}`);
  return bodies.length > 0 && random.chance(0.8) ? arrow(`(x) => ${random.pick(bodies)}`) : undefined;
}

/** A function with no parameters is a source of times, random numbers or ids. */
function source({ kind }: Shape, { name, making }: Place): Value | undefined {
  if (kind !== "string" && /rand|rng/i.test(name)) return code("() => Math.random()");
  if (kind !== "string" && /now|clock|time/i.test(name)) return code("() => Date.now()");
  return making && kind !== "any" ? { kind: "counter", strings: kind === "string" } : undefined;
}

interface Key {
  path: string;
  kind: Shape["kind"];
}

/** The number or string by which to tell values of a shape apart: the value itself, or its first such field. */
function keyOf(shape: Shape): Key | undefined {
  if (isKey(shape)) return { path: "", kind: shape.kind };
  const fields = shape.kind === "object" ? shape.fields : [];
  const field = fields.find((each) => !each.optional && isKey(each.shape) && /^[a-z_$][\w$]*$/i.test(each.name));
  return field && { path: `.${field.name}`, kind: field.shape.kind };
}

function bodiesFor(parameter: Shape, returns: Shape, key: Key | undefined): string[] {
  const options = returns.kind === "union" ? returns.options : [returns];
  const gives = (kind: Shape["kind"]): boolean =>
    options.some((option) => option.kind === kind || option.kind === "any");
  const bodies = options.includes(parameter) || (returns.kind === "any" && !key) ? ["x"] : [];
  if (!key) return bodies;
  const x = `x${key.path}`;
  if (key.kind === "string") {
    if (gives("string")) bodies.push(x, `${x} + "a"`);
    if (gives("number")) bodies.push(`${x}.length`);
    if (gives("boolean")) bodies.push(`${x} === "a"`, `${x} !== "a"`);
    return bodies;
  }
  if (gives("number")) bodies.push(x, `${x} + 1`, `${x} % 2`, `${x} * 2`);
  else if (gives("string")) bodies.push(`String(${x})`);
  if (gives("boolean")) bodies.push(`${x} % 2 === 0`, `${x} > 1`, `${x} !== 1`);
  return bodies;
}
