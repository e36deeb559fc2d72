// The corners of validators and conditions. The last line of each case makes the call.
import { expect, test } from "vitest";
import { caught, load, outcome } from "../support/load.ts";
import { ViolationError, decimals } from "../../runtime/index.ts";

const schema = (issues) => `const schema = { "~standard": { validate: () => ({ issues: ${issues} }) } };`;
const onClass = (check) => `const check = ${check}; /** @validatedBy check */ class A {}\nnew A()`;

// prettier-ignore
test.each([
  ["a validator that throws what is no error", onClass("() => { throw 404; }"), /: it threw 404$/],
  ["an error with no message", onClass("() => new RangeError()"), /: RangeError: $/],
  ["a mistake in a validator that another one meets", `/** @validatedBy (async () => {}) */ class B {} ${onClass("() => new B()")}`, /^The validator .* returned a promise/],
  ["a schema with many issues", `${schema("[1, 2, 3, 4, 5, 6, 7].map((n) => ({ message: `${n}` }))")} ${onClass("schema")}`, /: 1; 2; 3; 4; 5; and 2 more$/],
  ["a schema that fails with no issue", `${schema("[]")} ${onClass("schema")}`, /: it returned false$/],
  ["old() of what throws", "/** @post `old(a.b) > 0` */ function f(a) {}\nf()", /^f\(\) broke old\(a\.b\) > 0: Cannot read/],
  ["@post on a promise that rejects", "/** @post `false` */ function f() { return Promise.reject(new Error('no')); }\nf()", /^no$/],
  ["@post on another realm's promise", "/** @post `result` */ function f() { return require('node:vm').runInNewContext('Promise.resolve(0)'); }\nf().then()", /^f\(\) broke result/],
  ["keys on a static method", "class A { /** @validatedBy keys('a') */ static f(o) {} } class B extends A { /** @validatedBy keys('b') */ static f(o) { super.f(o); } }\n(B.f({ a: 1, b: 1 }), A.f({ b: 1 }))", /^The call to A\.f\(\) broke keys\('a'\)/],
  ["keys on what is no object", "/** @validatedBy keys('a') */ function f(o) {}\nf(1)", /: 1 is not an object$/],
  ["a validator at a computed key, which is looked up once", "let at = 0; const all = [() => false, () => true]; /** @validatedBy all[at] */ function f() {} try { f(); } catch {} at++;\nf()", /broke all\[at\]/],
  ["keys on a field", "class A { /** @validatedBy keys('a') */ o = {}; f(o) { this.o = o; } } class B extends A { /** @validatedBy keys('b') */ o = {}; }\n(new B().f({ a: 1, b: 1 }), new B().f({ c: 1 }))", /unknown key "c"/],
  ["keys on a class beside those on its method", "/** @validatedBy keys('a'), (() => true) */ class A { /** @validatedBy keys('b') */ f(o) {} g() { this.b = 1; } }\nnew A().g()", /unknown key "b"/],
  ["keys on a method beside those on a static one", "class A { /** @validatedBy keys('a') */ f(o) {} /** @validatedBy keys('b') */ static f(o) {} }\nnew A().f({ b: 1 })", /unknown key "b"/],
  ["keys on a method beside a condition", "class A { /** @validatedBy keys('a') @pre `o` */ f(o, /** @validatedBy keys('b') */ p) {} }\nnew A().f({ b: 1 })", /unknown key "b"/],
  ["a replaced field rule that throws", "const no = (n) => { if (n < 0) throw 1; }; class A { /** @validatedBy no */ n = 0; } class B extends A { /** @validatedBy max(-2) */ n = -1; }\nnew B()", /broke max\(-2\) on n/],
  ["a method of an ancestor as the validator of a call", "class A extends Set { /** @validatedBy this.has */ f(n) {} }\n(new A([1]).f(1), new A([1]).f(2))", /^The call to A\.f\(\) broke this\.has/],
  ["`yield*` of nothing", "/** @invariant `true` */ class A { *f() { yield* null; } }\nnew A().f().next()", /not iterable/],
  ["`for await` over a bad iterator", "/** @invariant `true` */ class A { async f() { for await (const n of { [Symbol.asyncIterator]: () => 1 }); } }\nnew A().f()", /not an object/],
])("%s", async (_, source, expected) => {
  expect(await outcome(source)).toMatch(expected);
});

test("no check of any kind runs inside a condition", async () => {
  const source = `let checks = 0; const count = () => ++checks;
    /** @validatedBy count */ class A { f() { return true; } async g() {} *h() {} }
    const a = new A(); a.f(); checks = 0;
    /** @pre \`a.f() && a.g() && a.h().next() && new A()\` */ function f() {}`;
  expect(await outcome(`${source}\n(f(), checks)`)).toBe(0);
});

test("a detached async generator delegates as it would without checks", async () => {
  const source =
    "/** @invariant `false` */ class A { async *f() { yield* [1]; } }\n(await (0, A.prototype.f)().next()).value";
  expect(await outcome(source)).toBe(1);
});

test("a suspended call is named among very many, and not once it has ended", async () => {
  const source = `/** @invariant \`this.n >= 0\` */ class A { n = 0; async wait(until) { await until; } f() {} }
    const [first, last] = [new A(), new A()];
    const spoil = (a) => { a.n = -1; try { a.f(); } catch (error) { return error.message.includes("wait() suspended"); } };
    const crowd = () => Promise.all(Array.from({ length: 1000 }, () => new A().wait()));`;
  const calls = "(first.wait(new Promise(() => {})), await crowd(), await last.wait(), [spoil(first), spoil(last)])";
  expect(await outcome(`${source}\n${calls}`)).toEqual([true, false]);
});

test("the marks of failed constructions are swept up each time", async () => {
  const source = `let kept; /** @invariant \`this.n >= 0\` */ class A { n = 0; constructor() { kept = this; throw 1; } set(n) { this.n = n; } }
    const fail = async () => { try { new A(); } catch {} await 0; await 0; };`;
  expect(await outcome(`${source}\n(await fail(), await fail(), kept.set(-1))`)).toMatch(/^A\.set\(\) broke/);
});

test("a construction that fails inside another does not leave the outer object unchecked", async () => {
  const source = `/** @invariant \`this.n >= 0\` */
    class A { n = 0; constructor(fail) { if (fail) throw 1; try { new A(true); } catch {} } set(n) { this.n = n; } }`;
  expect(await outcome(`${source}\nnew A().set(-1)`)).toMatch(/^A\.set\(\) broke/);
});

test("decimals", () => {
  expect(decimals(1)(0.25)).toBe("0.25 has more than 1 decimal place");
  expect([decimals(30)(1e-25), decimals(24)(1e-25)]).toEqual([true, "1e-25 has more than 24 decimal places"]);
  expect(() => decimals(-1)).toThrow("a whole number");
});

test("a subclass of ViolationError has its own instances", () => {
  class Own extends ViolationError {}
  const error = caught(() => load("/** @pre `false` */ export function f() {}").f());
  expect([error instanceof Own, new Own() instanceof Own, new Own() instanceof ViolationError]).toEqual([
    false,
    true,
    true,
  ]);
});
