// Corners of the language in which a checked function must do just what the plain one does.
import vm from "node:vm";
import { expect, test } from "vitest";
import * as runtime from "../../runtime/generated.ts";
import { checked, outcome } from "../support/load.ts";

// prettier-ignore
test.each([
  ["a bare return in an async generator", "/** @post `result === undefined` */ async function* f() { if (f) return; else yield; } const log = [];\n(await Promise.all([f().next().then(() => log.push(1)), Promise.resolve().then(() => log.push(2))]), log)"],
  ["a derived constructor that skips super()", "class A extends Object { /** @post `true` */ constructor() {} } const name = () => { try { new A(); } catch (error) { return error.name; } };\nname()"],
  ["super() in an arrow with a postcondition", "class A extends Object { /** @post `this.n` */ constructor() { /** @post `true` */ const start = () => { super(); }; start(); this.n = 1; } }\nnew A().n"],
  ["a tagged arrow in the rest pattern of another", "/** @pre `true` */ const run = (...[done = /** @pre `true` */ () => 'a  b']) => done();\n[run(), run.length, run(() => 2)]"],
  ["a rest pattern after others, with a comment", "/** @post `result` */ const f = async (a = 1, ...[b = a, // two\n c]: any[]): Promise<any> => { function g() {} var g; return [a, b, c]; };\n[await f(), await f(3, 4, 5), f.length]"],
  ["a returned anonymous function", "/** @post `result` */ const f = () => () => {}; /** @post `result` */ function g() { return (class {}); }\n[f().name, g().name]"],
  ["a class expression in a loop", "const all = []; for (let n = 0; n < 2; n++) all.push(/** @invariant `this.n === n` */ class { n = n; f() { return n; } });\nall.map((A) => new A().f())"],
  ["a class expression in a default value", "const f = (n, A = /** @invariant `this.n === n` */ class { n = n; f() { return n; } }) => A;\n[f(1), f(2)].map((A) => new A().f())"],
])("%s", async (_, source) => {
  const plain = await outcome(source, {}, { plain: true });
  expect(await outcome(source)).toEqual(plain);
  expect(String(plain)).not.toMatch(/Transform failed|is not/);
});

test.each([
  ["a parameter", "function f(arguments) { return arguments; }"],
  ["a variable", "function f(n) { let arguments = n; return arguments; }"],
  ["a function", "function f(n) { function arguments() {} return n; }"],
])("sloppy code may name %s `arguments`", (_, declaration) => {
  const code = checked(`/** @validatedBy min(1) */ ${declaration} module.exports = f;`, "main.cjs");
  const module = {};
  vm.compileFunction(code, ["module", "require"])(module, () => runtime);
  expect(module.exports(2)).toBe(2);
  expect(() => module.exports(0)).toThrow("broke min(1)");
});

test.each([
  ['"use server";\n/** @pre `n > 0` */ export async function save(n) {}'],
  ['export function Page() { /** @pre `n > 0` */ async function save(n = 1) { "use server"; } }'],
])("a Server Action is given neither `this` nor `arguments`", (source) => {
  const action = /async function save.*/.exec(checked(source))[0].replace(/function _save\(\).*?\}\); \}/, "");
  expect(action).toContain(".test(");
  expect(action).not.toMatch(/\b(this|arguments)\b/);
});

test("@revalidates is left out, with a warning, where its `try` would hide a name from the arguments of super()", () => {
  const source = "class A extends B { /** @revalidates a */ constructor(a) { super(() => late); const late = 1; } }";
  expect(() => checked(source)).toThrow(/declared after it/);
});
