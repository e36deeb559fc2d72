// Functions to pass. They are pure and consistent, since a class may rightly rely on that.
import { type Constant, type Counter, type Value, code } from "../program/program.js";
import { hintOf } from "../subject/guesses.js";
import type { Shape } from "../subject/model.js";
import { type Drawing, type Place, SHALLOW } from "./drawing.js";
import { type Kind, isName } from "./kind.js";
import { hasRuledResult } from "./written.js";

type FunctionShape = Extract<Shape, { kind: "function" }>;

const PLAINEST: Partial<Record<Shape["kind"], Value>> = { number: 0, string: "a", boolean: false };

const isKey = ({ kind }: Shape): boolean => kind === "number" || kind === "string" || kind === "any";

export function drawFunction(drawing: Drawing, shape: FunctionShape, place: Place): Value | undefined {
  const working = hasRuledResult(shape.returns) ? undefined : drawWorking(drawing, shape, place);
  if (working !== undefined) return working;
  const depth = Math.max(place.depth + 1, SHALLOW - 1);
  const returns = drawing.draw(shape.returns, { ...place, depth, constraint: undefined });
  return returns === undefined ? undefined : { kind: "function", returns };
}

/** A function that works on its parameters, or `undefined` where a constant one will do. */
function drawWorking({ random, limits }: Drawing, shape: FunctionShape, place: Place): Value | undefined {
  const { parameters, pair } = shape;
  const isAsync = shape.returns.kind === "promise";
  const returns = shape.returns.kind === "promise" ? shape.returns.item : shape.returns;
  const arrow = (text: string, simpler?: Value): Value => code(isAsync ? `async ${text}` : text, simpler);
  if (limits.wide && !place.making && random.chance(0.1)) return arrow('() => { throw new Error("a"); }');

  const [first] = parameters;
  if (!first) return isAsync || !isKey(returns) ? undefined : source(returns, place);
  const key = keyOf(first.shape);
  const orders = hintOf(place.name).role === "order";
  if (key && (pair || (orders && parameters.length === 2))) {
    const [a, b] = [`a${key.path}`, `b${key.path}`];
    if (pair && returns.kind === "boolean") return arrow(`(a, b) => ${a} ${orders ? "<" : "==="} ${b}`);
    if (pair && key.kind === "string" && returns.kind === "number")
      return arrow(`(a, b) => (${a} < ${b} ? -1 : ${a} > ${b} ? 1 : 0)`);
    const areNumbers = key.kind !== "string" && (pair || key.kind === "any");
    if (areNumbers && returns.kind !== "string" && isKey(returns)) return arrow(`(a, b) => ${a} - ${b}`);
  }

  const bodies = bodiesFor(first.shape, returns, key);
  // What a constructor is given may well be a hash or a key, which must tell values apart.
  if (bodies.length > 0 && place.making && returns.kind !== "boolean") return arrow(`(x) => ${bodies[0]}`);
  if (bodies.length === 0 || random.chance(0.2)) return undefined;
  const plain = PLAINEST[returns.kind];
  const constant: Value | undefined =
    plain === undefined
      ? undefined
      : { kind: "function", returns: isAsync ? { kind: "list", form: "promise", items: [plain] } : plain };
  return arrow(`(x) => ${random.pick(bodies)}`, constant);
}

/** A function with no parameters is a source of times, random numbers or ids. */
function source({ kind }: Shape, { name, making }: Place): Value | undefined {
  const { role } = hintOf(name);
  if (kind !== "string" && role === "random") return code("() => Math.random()");
  if (kind !== "string" && role === "clock") return code("() => Date.now()");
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
  const field = fields.find((each) => !each.optional && isKey(each.shape) && isName(each.name));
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

export const constantKind: Kind<Constant> = {
  *simpler(value, inner) {
    for (const returns of inner(value.returns)) yield { ...value, returns };
  },
  weigh: ({ returns }, inner) => 1 + inner(returns),
  build({ returns }, scope, inner) {
    // A result that is missing must show now, and not inside the subject.
    inner(returns, scope);
    return () => inner(returns, scope);
  },
  print({ returns }, _, inner) {
    const isAsync = typeof returns === "object" && returns.kind === "list" && returns.form === "promise";
    const body = inner(isAsync ? returns.items[0]! : returns);
    return `${isAsync ? "async " : ""}() => ${body.startsWith("{") ? `(${body})` : body}`;
  },
};

export const counterKind: Kind<Counter> = {
  simpler: () => [],
  weigh: () => 1,
  build:
    ({ strings }, scope) =>
    () =>
      strings ? `id${scope.count()}` : scope.count(),
  print: ({ strings }, names) => (strings ? `() => \`id\${++${names.counter()}}\`` : `() => ++${names.counter()}`),
};
