// What the names in a tag stand for. The last line of each case makes the call.
import { expect, test, vi } from "vitest";
import { outcome } from "../support/load.ts";

const others = {
  "rules.ts": `export const positive = (n) => n > 0; export default positive; export { positive as "a b" }; export const LIMIT = 1;`,
};
const guarded = (validator) => `/** @validatedBy ${validator} */ function f(n) {}`;
const pre = (condition) => `/** @pre \`${condition}\` */ function f(n) {}`;

// prettier-ignore
test.each([
  ["a default type import", `import type check from "./rules.js"; ${guarded("check")}`],
  ["a namespace type import", `import type * as rules from "./rules.js"; ${guarded("rules.positive")}`],
  ["a type import of a quoted name", `import { type "a b" as check } from "./rules.js"; ${guarded("check")}`],
  ["`import type … = require()`", `import type rules = require("./rules.js"); ${guarded("rules.positive")}`],
  ["`import … = require()`", `import rules = require("./rules.js"); ${guarded("rules.positive")}`],
  ["a namespace import with a computed key", `import * as rules from "./rules.js"; ${guarded('rules["a b"]')}`],
  ["import() with a quoted name", guarded('import("./rules.js")["a b"]')],
  ["import() in a condition", pre('n >= import("./rules.js").LIMIT')],
  ["a type import in a shorthand property", `import type { LIMIT } from "./rules.js"; ${pre("n >= ({ LIMIT }).LIMIT")}`],
  ["a namespace", `namespace rules.all { export const check = (n) => n > 0; } ${guarded("rules.all.check")}`],
  ["an earlier block of the namespace", `namespace N { export const check = (n) => n > 0; } namespace N { export const f = ${guarded("check")}; } const { f } = N;`],
  ["a later block, by a dotted name", `namespace N.In { export const f = ${guarded("check")}; } namespace N { export namespace In { export function check(n) { return n > 0; } } } const { f } = N.In;`],
  ["another block of an outer namespace", `namespace N { export const LOW = 1; } namespace N.In { export const f = ${pre("n >= LOW")}; } const { f } = N.In;`],
  ["an enum", `enum Limit { Low = 1 } ${pre("n >= Limit.Low")}`],
  ["a value that shares a type's name", `type check = 1; const check = (n) => n > 0; ${guarded("check")}`],
  ["an overloaded function", `function check(n: number): boolean; function check(n) { return n > 0; } ${guarded("check")}`],
  ["a declared global", `declare global { var declared: Function; } Reflect.set(globalThis, "declared", (n) => n > 0); ${guarded("declared")}`],
  ["a global that the file sets", `globalThis.assigned = (n) => n > 0; ${guarded("assigned")}`],
  ["a standard global", guarded("Boolean")],
  ["a `var` in a block", `{ var check = (n) => n > 0; } ${guarded("check")}`],
  ["a destructured constant", `const { check } = { check: (n) => n > 0 }; ${guarded("check")}`],
  ["a constant that holds a made validator", `const check = ((low) => (n) => n > low)(0); ${guarded("check")}`],
  ["a caught value", `let f; try { throw (n) => n > 0; } catch (check) { f = ${guarded("check")}; }`],
  ["a loop's variable", `let f; for (let check = (n) => n > 0; !f; ) f = ${guarded("check")};`],
  ["a function expression's own name", `const f = (function check(n) { return n === undefined ? ${guarded("check")} : n > 0; })();`],
  ["`typeof` of a name that nothing declares", pre('typeof nowhere === "undefined" && n > 0')],
  ["a function's own `arguments`", guarded("function () { return arguments[0] > 0; }")],
  ["an arrow that assigns", pre("[n].every((each) => each++ > 0)")],
  ["a method of what a call gives", `const make = () => ({ check: (n) => n > 0 }); ${guarded("make().check")}`],
  ["`new`", `class Rule { check = (n) => n > 0; } ${guarded("new Rule().check")}`],
  ["a list in brackets", guarded("(min(-1), min(1))")],
  ["a chain over several lines", `const make = (a) => ({ above: (b) => (n) => n > a + b }); ${guarded("make(\n * 0,\n * )\n * .above(0)")}`],
  ["a list with a comma at its end", guarded("min(1),")],
  ["a ternary, an index and a hole", pre("n === 0 ? [, false][n + 1] : true")],
])("%s", async (_, source) => {
  expect(await outcome(`${source}\nf(1)`, others)).toBeUndefined();
  expect(await outcome(`${source}\nf(0)`, others)).toMatch(/^The call to f\(\) broke /);
});

// prettier-ignore
test.each([
  ["declared in the file", "function check() { return this.open; }"],
  ["from elsewhere", "let check = function () { return this.open; };"],
  ["that reads `arguments`", "let check = function (n) { return arguments[1] === 'key' && this.open; };"],
])("a validator %s gets `this` and every argument", async (_, check) => {
  const source = `${check} class A { open = true; /** @validatedBy check */ f(n) {} }`;
  expect(await outcome(`${source}\nnew A().f(1, "key")`)).toBeUndefined();
  expect(await outcome(`${source}\nObject.assign(new A(), { open: false }).f(1, "key")`)).toMatch(/broke check/);
});

test("a class's validator that reads `arguments` is told of the call", async () => {
  const check = "let check = function (self) { return arguments[1].member === 'constructor' || arguments[1].when; };";
  expect(await outcome(`${check} /** @validatedBy check */ class A { f() {} }\nnew A().f()`)).toMatch(/: entry$/);
});

test("a name that is given another validator takes effect at once", async () => {
  const source = `let check = (a) => true; /** @validatedBy check */ class A { f() {} } const a = new A(); a.f();`;
  expect(await outcome(`${source} check = (_, call) => call.when;\na.f()`)).toMatch(/: entry$/);
});

// prettier-ignore
test.each([
  ["a static field", "/** @validatedBy A.check */ class A { n = 0; static first = new A(); static check = (a) => a.n > 0; }", "new A()"],
  ["a `let` in a condition", "/** @invariant `this.n > low` */ class A { n = 0; } new A(); let low = 0;", "new A()"],
  ["a `let` above a hoisted function", "f(0); let low = 0; /** @pre `n > low` */ function f(n) {}", "f(0)"],
  ["a constant above a hoisted function", "f(0); const check = (n) => n > 0; /** @validatedBy check */ function f(n) {}", "f(0)"],
])("%s that has no value yet is skipped until it has", async (_, source, call) => {
  expect(await outcome(`${source}\n1`)).toBe(1);
  expect(await outcome(`${source}\n${call}`)).toMatch(/ broke /);
});

test("a validator that never gets a value is warned of, and is then an error", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const source = "/** @validatedBy check */ class A {} new A(); var check;\n(await 0, await 0, new A())";
  expect(await outcome(source)).toMatch(/^The validator check .* is undefined/);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("has no value yet, so its checks were skipped")]]);
  warn.mockRestore();
});

test("a function that shares its name with a `var` is hoisted beside one that does not", async () => {
  const body = "var twice; return once() + twice(); function once() { return 1; } function twice() { return 2; }";
  expect(await outcome(`/** @invariant \`true\` */ class A { f() { ${body} } }\nnew A().f()`)).toBe(3);
});

// prettier-ignore
test.each([
  ["[first, , ...rest]", "first + rest.length > 2", "[1, 0, 0, 0]", "[1, 0]"],
  ["{ size = -1, ...rest }", "size > 0 && !rest.size", "{ size: 1 }", "{}"],
  ["list = [0, undefined]", "list[0] > 0", "[1]", ""],
  ["options = { size: -1 }", "options.size > 0", "{ size: 1 }", ""],
  ["...all", "all.length > 1", "1, 2", "1"],
])("an override inherits a condition on (%s)", async (parameters, condition, good, bad) => {
  const source = `class A { /** @pre \`${condition}\` */ f(${parameters}) {} } class B extends A { f() {} }`;
  expect(await outcome(`${source}\nnew B().f(${good})`)).toBeUndefined();
  expect(await outcome(`${source}\nnew B().f(${bad})`)).toMatch(/^The call to B\.f\(\) broke/);
});

test("an inherited condition never evaluates a computed key or a call in a default again", async () => {
  const source = `let count = 0; const next = () => count++;
    class A { /** @pre \`a\` */ f({ [next()]: a }) {} /** @pre \`!a\` */ g(a = [{ b: next() }]) {} } class B extends A { f() {} g() {} }`;
  expect(await outcome(`${source}\n(new B().f([]), new B().g(), count)`)).toBe(0);
});
