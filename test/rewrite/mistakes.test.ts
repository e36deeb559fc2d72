// The kinds of each mistake, beyond the fixture that pins its message.
import { expect, test } from "vitest";
import { format } from "../../transformer/diagnostics/diagnostic.ts";
import { rewrite } from "../../transformer/rewrite.ts";

const told = (source) => rewrite(`export const ok = () => true, fine = ok;\n${source}`, "a.ts").diagnostics;
const onClass = (tag, body = "") => `/** ${tag} */ export class A { ${body} }`;
const onMember = (tag, member = "f(n) {}") =>
  `export class A { #own; static #all; static all; /** ${tag} */ ${member} }`;

// prettier-ignore
test.each([
  ["VB1001", onMember("@pre `all`"), "A.all"],
  ["VB1001", onMember("@pre `own`"), "this.#own"],
  ["VB1001", "/** @pre `arguments.length > 0` */ export function f() {}", "arguments"],
  ["VB1001", "namespace N { const own = ok; } namespace N { /** @validatedBy own */ function f() {} }", "own"],
  ["VB1001", "namespace M { export const own = ok; } namespace N { /** @validatedBy own */ function f() {} }", "own"],
  ["VB1003", onClass("@validatedBy [f ok"), "lists no member"],
  ["VB1003", onClass("@validatedBy ok + 1"), "an operator"],
  ["VB1003", onClass("@validatedBy min(1"), "not a name or a whole call"],
  ["VB1003", onClass("@validatedBy (a) => {"), "(a) => {"],
  ["VB1003", onClass("@validatedBy `ok); (ok`"), "brackets do not match"],
  ["VB1003", onClass("@validatedBy keys(`a\n * b`)"), "line break"],
  ["VB1004", onClass("@validatedBy ok and fine"), "fine"],
  ["VB1004", onClass("@validatedBy ok notDeclared"), "notDeclared"],
  ["VB1004", onClass("@validatedBy ok this.check"), "this.check"],
  ["VB1004", onClass("@validatedBy ok min(1)"), "min(1)"],
  ["VB1005", onMember("@validatedBy [f] ok"), "not a class"],
  ["VB1005", onMember("@validatedBy ok", "static n = 1;"), "static field"],
  ["VB1005", onMember("@pre `true`", "n = 1;"), "a field"],
  ["VB1005", onMember("@unvalidated", "n = 1;"), "a field"],
  ["VB1005", onMember("@invariant `true`"), "a function"],
  ["VB1005", onMember("@validatedBy ok", "get n() { return 1; }"), "a getter"],
  ["VB1005", onClass("@pre `true`"), "a class"],
  ["VB1005", "export function f(/** @pre `n` */ n) {}", "a parameter"],
  ["VB1005", "export function f(/** @validatedBy ok */ this: object) {}", "`this`"],
  ["VB1005", "/** @unvalidated */ export function f() {}", "not a member"],
  ["VB1005", "/** @validatedBy ok */ function f(): void; export const g = 1;", "no implementation"],
  ["VB1005", onMember("@validatedBy ok", "f(): void; n = 1;"), "no implementation"],
  ["VB1005", "export interface A { b: { /** @validatedBy ok */ f(): void } }", "part of a type"],
  ["VB1005", "export type A = { /** @validatedBy ok */ a: 1 } | null;", "part of a type"],
  ["VB1005", "export type A = (/** @validatedBy ok */ a: 1) => void;", "part of a type"],
  ["VB1005", "export interface A { /** @post `true` */ a: number }", "a field"],
  ["VB1005", "declare global { /** @invariant `true` */ interface A {} }", "only declared"],
  ["VB1005", "class A { /** @postThrow `true` */ constructor() {} }", "a constructor"],
  ["VB1005", "class A { /** @post [f] `true` */ f() {} }", "not a class"],
  ["VB1008", "/** @post [pt] `true` */ export interface A { put(): void }", '"put"'],
  ["VB1008", "/** @postThrow [pt] `true` */ export class A { put() {} }", '"put"'],
  ["VB1009", "/** @invariant `true` */ interface A {} /** @pre `A` */ function f() {}", "no contract"],
  ["VB1012", "/** @pre `unchanged(a)` */ function f(a) {}", "@post and @postThrow"],
  ["VB1012", "/** @post `error` */ function f() {}", "@postThrow"],
  ["VB1012", "/** @postThrow `result` */ function f() {}", "only in @post."],
  ["VB1013", "/** @post `unchanged(result)` */ function f() {}", "no result then"],
  ["VB1013", "/** @post `a.every((b) => unchanged(b))` */ function f(a) {}", "b has no value then"],
  ["VB1005", "/** @validatedBy ok */ fine();", "not a class, function"],
  ["VB1005", "export class A { f(key) { /** @validatedBy ok */ this[key] = 1; } }", "not a class, function"],
  ["VB1005", "export class A { static f() { /** @validatedBy ok */ this.n = 1; } }", "not a class, function"],
  ["VB1005", "/** @validatedBy ok */", "no declaration"],
  ["VB1006", onClass("@validated by ok"), "@validatedBy"],
  ["VB1006", onMember("@precondition `n`"), "@pre"],
  ["VB1006", onClass("@validatedBy ok", "/** @unvalidated entyr */ f() {}"), "entry"],
  ["VB1007", "/* @pre `n` */ export function f(n) {}", "@pre"],
  ["VB1008", onMember("@pre `this.#all`"), "this.#all"],
  ["VB1008", onMember("@pre `this.#own`", "static f() {}"), "this.#own"],
  ["VB1008", onMember("@validatedBy this.own", "static f() {}"), "own"],
  ["VB1008", "/** @validatedBy [n] ok */ export class A extends Map { n = 1; }", "n"],
  ["VB1008", "/** @validatedBy [#f] ok */ export class A extends Map {}", "#f"],
  ["VB1009", "type check = 1; /** @validatedBy check */ export class A {}", "check"],
  ["VB1010", onMember("@validatedBy super"), "super"],
  ["VB1011", onClass("@validatedBy [constructor] this.f", "constructor() {} f() {}"), "before the object exists"],
  ["VB1011", onClass("@validatedBy min(this.n)"), "evaluated once"],
  ["VB1013", onMember("@post `old(...n)`"), "one argument"],
  ["VB1013", onMember("@post `old`"), "not called"],
  ["VB1013", onMember("@post `n.every((each) => old(each))`"), "each has no value"],
  ["VB1014", onMember("@pre `n++`"), "an assignment"],
  ["VB1014", onMember("@pre `import(n)`"), "import()"],
  ["VB1014", onMember("@pre `import.meta.url`"), "import.meta"],
  ["VB1014", onMember("@pre `super.f()`"), "super"],
  ["VB1014", onMember("@pre `new.target`"), "new.target"],
  ["VB1014", onMember("@pre `n < 010`"), "octal"],
  ["VB1014", onMember("@pre `n !== '\\1'`"), "octal"],
  ["VB1015", onMember("@pre n && n.size > 0"), "n && n.size > 0"],
  ["VB1016", "class B {} /** @validatedBy super */ export class A extends B {}", "no ancestor"],
  ["VB1016", onMember("@unvalidated", "static f() {}"), "static"],
  ["VB1017", onMember(`@pre \`${"n+".repeat(2001)}n\``), "@pre"],
  ["VB1023", onClass("@validatedBy undefined"), "a plain value"],
  ["VB1023", onClass("@validatedBy `1`"), "a plain value"],
  ["VB1005", onClass("@unvalidated"), "lists no member"],
  ["VB1005", onClass("@unvalidated [f", "f() {}"), "lists no member"],
  ["VB1008", onClass("@unvalidated [sav]", "save() {}"), '"save"'],
  ["VB1008", "/** @unvalidated [n] */ export class A extends Map { n = 1; }", "n"],
  ["VB1016", onClass("@unvalidated [f]", "static f() {}"), "static"],
  ["VB1016", "/** @unvalidated [f] */ class A { f() {} }", "no invariant"],
  ["VB1006", onClass("@unvalidated [f] entyr", "f() {}"), "entry"],
  ["VB1001", onMember("@revalidates ordr", "f(order) {}"), '"order"'],
  ["VB1001", onMember("@revalidates own"), "this.#own"],
  ["VB1001", onMember("@revalidates keys"), "keys"],
  ["VB1004", onMember("@revalidates n and this"), "Put a comma between objects"],
  ["VB1005", onClass("@revalidates this"), "a class"],
  ["VB1005", onMember("@revalidates this", "n = 1;"), "a field"],
  ["VB1005", "export abstract class A { /** @revalidates n */ abstract f(n); }", "no body"],
  ["VB1005", "/** @revalidates n @unvalidated exit */ export function f(n) {}", "not a member"],
  ["VB1006", onMember("@revalidate this.order"), "@revalidates"],
  ["VB1006", onMember("@revalidated n"), "@revalidates"],
  ["VB1011", onMember("@revalidates this.order", "constructor() {}"), "before the object exists"],
  ["VB1025", onMember("@revalidates n.find(ok)"), "n.find(ok)"],
  ["VB1025", onMember("@revalidates n, 1"), '"1"'],
  ["VB1025", onMember("@revalidates null"), "null"],
  ["VB1025", onMember("@revalidates ...n"), "...n"],
  ["VB1025", onMember("@revalidates `n || this`"), "n || this"],
  ["VB1026", onMember("@revalidates n @unvalidated entry", "static *f(n) {}"), "a generator"],
  ["VB1027", "/** @revalidates the list of posts */ export const save = ok(async () => {});", "prose"],
  ["VB1027", "export interface A { /** @revalidates `/posts` */ f(): void }", "prose"],
  ["VB1027", onMember("@revalidates /posts"), "prose"],
])("%s for %s", (code, source, words) => {
  const diagnostics = told(source);
  expect(diagnostics.map((each) => each.code)).toEqual([code]);
  expect(format(diagnostics[0])).toContain(words);
});

// prettier-ignore
test.each([
  onClass("@validated"),
  onClass("@validator ok"),
  onClass("@validateBy(ok)"),
  onClass("@invariants are kept"),
  onClass("@validatedBy ok always"),
  onMember("@pre `an open backtick"),
  onMember("@pre a = b"),
  onMember("@pre `n !== '\\\\1\\0' && /(a)\\1/.test(n) && n < 0.1`"),
  onMember(`@pre ${"word ".repeat(1000)} > 1`),
  onMember("@unvalidated"),
  onMember("@revalidate 60"),
  onMember("@revalidate every hour"),
  onMember("@revalidation n"),
  onMember("@pre `[n].some(function () { return this.#own; })`"),
  "const A = class { /** @unvalidated */ f() {} };",
  'import { B } from "./b.js"; /** @validatedBy super */ export class A extends B {}',
  "/** @validatedBy this.inherited */ export class A extends Map {}",
  "/** @validatedBy ok */ export class A {} declare class B extends A {}",
  "// const a = 1; @validatedBy ok\nexport class A {}",
  "/** @pre is prose */ export class {{{",
])("nothing is said of %s", (source) => {
  expect(told(source)).toEqual([]);
});

test("a file that cannot be parsed is an error if it has a tag, and not if it has only prose", () => {
  const broken = (tag) => told(`/** ${tag} */ class {{{`).map(({ code }) => code);
  expect(broken("@validatedBy ok")).toEqual(["VB1020"]);
  expect(broken("@pre the size is > 0")).toEqual([]);
});

test("rewrite() says what it takes", () => {
  expect(() => rewrite("", undefined)).toThrow("as strings");
  expect(() => rewrite(Buffer.from(""), "a.ts")).toThrow("as strings");
});
