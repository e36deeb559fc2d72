// Every kind of place where a tag can sit. The last line of each case makes the call.
import { expect, test } from "vitest";
import { outcome } from "../support/load.ts";

const RULES = "const ok = (a) => a.n >= 0, positive = (n) => n > 0, keep = () => {};\n";
const [TAG, ARGUMENT] = ["/** @validatedBy ok */", "/** @validatedBy positive */"];
const BODY = "{ n = 0; set(n) { this.n = n; } }";
const set = (name) => `${name}.set() broke ok: it returned false`;
const call = (name) => `The call to ${name} broke positive: it returned false`;
const field = (member, name) => `A.${member} broke positive on ${name}: it returned false`;

// prettier-ignore
test.each([
  ["an anonymous default export", `${TAG} export default class ${BODY}\nnew module.exports.default().set(-1)`, set("default")],
  ["between `export default` and the class", `export default ${TAG} class A ${BODY}\nnew A().set(-1)`, set("A")],
  ["after `abstract`", `abstract ${TAG} class A ${BODY} class B extends A {}\nnew B().set(-1)`, set("B")],
  ["an assignment", `let A; ${TAG} A = class ${BODY};\nnew A().set(-1)`, set("A")],
  ["a logical assignment", `let A; ${TAG} A ??= class ${BODY};\nnew A().set(-1)`, set("A")],
  ["a default value", `const { A = ${TAG} class ${BODY} } = {};\nnew A().set(-1)`, set("A")],
  ["a property", `const all = { ${TAG} A: class ${BODY} };\nnew all.A().set(-1)`, set("A")],
  ["a static field's class", `class All { ${TAG} static A = class ${BODY} }\nnew All.A().set(-1)`, set("A")],
  ["a `return`", `function make() { ${TAG} return class ${BODY} }\nnew (make())().set(-1)`, set("(anonymous)")],
  ["a `case`", `let B; switch (1) { case 1: const fine = ok; /** @validatedBy fine */ class A ${BODY} B = A; }\nnew B().set(-1)`, "A.set() broke fine: it returned false"],
  ["a namespace", `namespace N { ${TAG} export class A ${BODY} }\nnew N.A().set(-1)`, set("A")],
  ["a static block", `let B; class All { static { ${TAG} class A ${BODY} B = A; } }\nnew B().set(-1)`, set("A")],
  ["a class as heritage", `class B extends (${TAG} class ${BODY}) { constructor() { super(); this.n = -1; } }\nnew B()`, "new B() broke ok: it returned false"],
  ["a `const` class's subclass", `${TAG} const A = class ${BODY}; class B extends A { n = -1; }\nnew B()`, "new B() broke ok: it returned false"],
  ["a class with an index signature", `${TAG} class A { [key: string]: any; static {} n = 0; set(n) { this.n = n; } }\nnew A().set(-1)`, set("A")],
  ["a function in a property", `const all = {}; ${ARGUMENT} all.open = (n) => n;\nall.open(0)`, call("open()")],
  ["an object's method", `const all = { ${ARGUMENT} open(n) {} };\nall.open(0)`, call("open()")],
  ["a function that is an `if`'s whole body", `let f; if (true) ${ARGUMENT} f = (n) => n; else f = 0;\nf(0)`, call("f()")],
  ["a function in a loop's head", `let g; for (const f = ${ARGUMENT} (n) => n; !g; ) g = f;\ng(0)`, call("f()")],
  ["a function that an arrow gives", `const make = () => ${ARGUMENT} (n) => n;\nmake()(0)`, call("(anonymous)()")],
  ["a function before super()", `class A extends Object { constructor() { ${ARGUMENT} const f = (n) => n; f(0); super(); } }\nnew A()`, call("f()")],
  ["an exported overload", `${ARGUMENT} export function f(n: number): void; export function f(n: bigint): void; export function f(n) {}\nf(0)`, call("f()")],
  ["a method assigned in the class", `class A { constructor() { ${ARGUMENT} this.f = (n) => n; } }\nnew A().f(0)`, call("A.f()")],
  ["an abstract method with a symbol name", `const key = Symbol("key"); abstract class A { ${ARGUMENT} abstract [key](n: number): void } class B extends A { [key](n) {} }\nnew B()[key](0)`, call("B[Symbol(key)]()")],
  ["an optional method", `class A { ${ARGUMENT} f?(n: number): void } class B extends A { f(n) {} }\nnew B().f(0)`, call("B.f()")],
  ["a setter that is overridden", `class A { ${ARGUMENT} set n(n) {} } class B extends A { set n(n) {} get n() { return 0; } }\n(new B().n, (new B().n = 0))`, call("B.n")],
  ["the constructor, in brackets", `/** @validatedBy [constructor] positive */ class A { constructor(n) {} }\nnew A(0)`, call("new A()")],
  ["a quoted name in brackets", `/** @validatedBy ["a b", 'c d'] positive */ class A { "a b"(n) {} "c d"(n) {} }\nnew A()["c d"](0)`, call("A.c d()")],
  ["a static method in brackets", `/** @validatedBy [f] positive */ class A { static f(n) {} }\nA.f(0)`, call("A.f()")],
  ["a decorated parameter", `class A { f(@keep ${ARGUMENT} n: number) {} }\nnew A().f(0)`, "The argument n of A.f() broke positive: it returned false"],
  ["a decorated parameter with a default", `class A { f(@keep ${ARGUMENT} n = 0) {} }\nnew A().f()`, "The argument n of A.f() broke positive: it returned false"],
  ["a parameter of one overload", `function f(): void; function f(${ARGUMENT} n: number): void; function f(...all) {}\n(f(), f(0))`, "The argument n of f() broke positive: it returned false"],
  ["an assignment to a field", `class A { constructor() { ${ARGUMENT} this.n = 1; } f() { this.n = 0; } }\nnew A().f()`, field("f()", "n")],
  ["an assignment to an optional field", `class A { n?: number; f(n) { ${ARGUMENT} this.n = n; } }\n(new A().f(undefined), new A().f(0))`, field("f()", "n")],
  ["a field with a quoted name", `class A { ${ARGUMENT} "a b" = 1; f() { this["a b"] = 0; } }\nnew A().f()`, field("f()", "a b")],
  ["a field with a symbol name", `const key = Symbol("key"); class A { ${ARGUMENT} [key] = 1; f() { this[key] = 0; } }\nnew A().f()`, field("f()", "Symbol(key)")],
  ["an accessor", `class A { ${ARGUMENT} accessor n = 1; }\n(new A().n = 0)`, field("n", "n")],
  ["an @unvalidated accessor", `${TAG} class A { /** @unvalidated */ accessor n = 1; }\n(new A().n = -1)`, -1],
  ["a field, as a condition", "class A { /** @invariant `this.n > 0` */ n = 1; f() { this.n = 0; } }\nnew A().f()", "A.f() broke this.n > 0: it is false"],
  ["an async method with a symbol name", `const key = Symbol("key"); ${TAG} class A { n = 0; async [key]() { await 0; this.n = -1; } }\nnew A()[key]()`, "A[Symbol(key)]() broke ok: it returned false"],
  ["a computed name that is exempt", `const key = "_later"; ${TAG} class A { n = 0; async [key]() { return (this.n = -1); } }\nnew A()[key]()`, -1],
  ["a constructor's @post at a `return`", "class A { /** @post `this.n > 0` */ constructor(n) { this.n = n; return; } }\nnew A(0)", "new A() broke this.n > 0: it is false"],
  ["a default in a constructor's pattern", `${TAG} class A { n = -1; constructor({ m = this.set(1) } = {}) {} set(n) { this.n = n; } }\nnew A().n`, 1],
])("%s", async (_, source, expected) => {
  const esbuild = { tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } };
  expect(await outcome(RULES + source, {}, { esbuild })).toBe(expected);
});

// prettier-ignore
test.each([
  ["@unvalidated entry, exit", "/** @unvalidated entry, exit */ f() { this.n = -1; }", undefined],
  ["@unvalidated entry and @unvalidated exit", "/** @unvalidated entry\n@unvalidated exit */ f() { this.n = -1; }", undefined],
  ["@unvalidated with prose", "/** @unvalidated entry - it mends the object */ f() { this.n = -1; }", "A.f() broke ok: it returned false"],
  ["@unvalidated entry on a private method", "/** @unvalidated entry */ private f() { this.n = -1; }", undefined],
  ["a private field that is assigned a function", "private f: () => void; constructor() { this.f = () => { this.n = -1; }; }", undefined],
  ["@unvalidated on a getter", "/** @unvalidated */ get g() { this.n = -1; this.h(); this.n = 0; } h() {} _f() {} get f() { return (this.g, () => {}); }", undefined],
])("%s", async (_, member, expected) => {
  expect(await outcome(`${RULES}${TAG} class A { n = 0; ${member} }\nnew A().f()`)).toBe(expected);
});

test("a member that an untagged ancestor in the file hides stays unchecked, unless a nearer one shows it", async () => {
  const classes = `${RULES} class Far { n = 0; protected f() { this.n = -1; } protected g() { this.n = -1; } static h() {} }
    class Near extends Far { g() { this.n = -1; } } ${TAG} class A extends Near {}`;
  expect(await outcome(`${classes}\nnew A().f()`)).toBeUndefined();
  expect(await outcome(`${classes}\nnew A().g()`)).toBe("A.g() broke ok: it returned false");
});

test.each([
  "const A = class {}",
  "let A; A = class {}",
  "let A; A ||= class {}",
  "const [A = class {}] = []",
  "const { A } = { A: class {} }",
  "const A = [class {}][0]",
  "const all = {}; all.B = class {}; const A = all.B",
  "const A = class B {}",
  "class A { static name = 'own' }",
  "class A { static name() {} }",
  "const { A } = { ['A']: class {} }",
])("the class of `%s` keeps its name", async (code) => {
  const source = `${RULES}${code.replace(/class (?=\w* ?\{)/, `${TAG} class `)};\n[typeof A.name, typeof A.name === "string" && A.name]`;
  expect(await outcome(source)).toEqual(await outcome(source, {}, { plain: true }));
});
