// Where a condition ends and prose begins, and the edits that diagnostics suggest.
import { expect, test } from "vitest";
import { rewrite } from "../../transformer/rewrite.ts";
import { caught, load } from "../support/load.ts";

const withTag = (tag) => `const positive = (n) => n > 0, ready = () => true;
export class Till {
  open = true; #count = 0; isOpen() { return true; } size() { return 0; } hook?(): boolean;
  /** ${tag} */ take(n, items = []) { return n; }
}`;
const told = (source, options) => rewrite(source, "a.ts", options).diagnostics;
const mend = (source, { fixes: [{ start, length, text }] }) =>
  source.slice(0, start) + text + source.slice(start + length);

test.each([
  ["`n > 0` must be positive", "must be positive"],
  ["`n > 0`: if not, nothing is taken", "if not, nothing is taken"],
  ["`n > 0` must not be negative", "must not be negative"],
  ["`n > 0` or an error is thrown", "or an error is thrown"],
  ["`n > 0` only credits count", "only credits count"],
  ["`n > 0`. Takes money out.", "Takes money out."],
  ["`n > 0`\n   * When in doubt, ask.", "When in doubt, ask."],
  ["`n > 0`, since `Math.log(n)` is taken", "since `Math.log(n)` is taken"],
  ["`n > 0` and `items` must be sorted", "and `items` must be sorted"],
  ["`!(n <= 0)` (in cents)", "(in cents)"],
  ["`this.open && (n > 0 || n < -1)` always", "always"],
  [`\`n > 0\` ${"word ".repeat(1000)}`, "word word"],
])("@pre %s is a condition with its reason", (text, reason) => {
  const till = new (load(withTag(`@pre ${text}`)).Till)();
  expect(till.take(1)).toBe(1);
  expect(caught(() => till.take(0))).toMatchObject({ kind: "precondition", message: expect.stringContaining(reason) });
});

test.each([
  "@pre `items` must be sorted",
  "@pre `n` and `items` must agree",
  "@pre `this.open` and `this.closed` are never both set",
  "@pre `this.open` is true",
  "@pre `n + 1` is prime",
  "@pre `Array<string>` of names",
  "@pre `<div>` is mounted",
  "@pre `--port=80` was given",
  "@pre `the list is sorted`",
  "@post the list is empty",
  "@pre sorted",
  "@pre sorted (ascending)",
  "@pre items in order",
  "@pre this is open",
  "@pre {@link positive} has been called",
  "@pre Node.js",
])("%s is prose", (tag) => {
  expect(rewrite(withTag(tag), "a.ts")).toMatchObject({ map: null, diagnostics: [] });
});

test.each([
  ["@pre `n > 0` and `n < 9`", "@pre `n > 0 && n < 9`"],
  ["@pre `n > 0` or `n < -9`, and `this.open` - so it is", "@pre `(n > 0 || n < -9) && this.open` - so it is"],
  ["@pre `this.open` and `n > 0` always", "@pre `this.open && n > 0` - always"],
  ["@pre `n > 0` if `this.open`", "@pre `!(this.open) || n > 0`"],
  ["@pre `n > 0` implies `positive(n)`", "@pre `!(n > 0) || positive(n)`"],
  ["@pre `n > 0 and n ≤ 9`", "@pre `n > 0 && n <= 9`"],
  ["@pre `n > 0 &&`", "@pre `n > 0`"],
  ["@pre `positive(n`", "@pre `positive(n)`"],
  ["@pre `positive(n)` must hold", "@pre `positive(n)` - must hold"],
  ["@pre `!this.open`: it is shut", "@pre `!this.open` - it is shut"],
  ["@pre this.open", "@pre `this.open`"],
  ["@pre !this.isOpen()", "@pre `!this.isOpen()`"],
  ["@pre positive(n)", "@pre `positive(n)`"],
  ["@pre {@link positive}(n)", "@pre `positive(n)`"],
  ["@pre: `n > 0`", "@pre `n > 0`"],
  ["@pre - `n > 0`", "@pre `n > 0`"],
  ["@pre `n > 0", "@pre `n > 0`"],
  ["@pre `n` !== `items.length`", "@pre `n !== items.length`"],
  ['@pre "n > 0"', "@pre `n > 0`"],
  ["@pre n > 0;", "@pre `n > 0`"],
  ["@pre (n) => n > 0", "@validatedBy (n) => n > 0"],
  ["@pre {n > 0}", "@pre `n > 0`"],
  ["@pre n - 1 > 0", "@pre `n - 1 > 0`"],
  ["@pre n > items.length - 1", "@pre `n > items.length - 1`"],
  ["@pre {@link positive}", "@validatedBy {@link positive}"],
  ["@post {@link positive}", "@post `positive(result)`"],
])("%s is not run, and should be %s", (tag, meant) => {
  const { map, diagnostics } = rewrite(withTag(tag), "a.ts");
  expect(map).toBe(null);
  expect(diagnostics).toMatchObject([{ severity: "warning", help: expect.stringContaining(meant) }]);
  expect(mend(withTag(tag), diagnostics[0])).toBe(withTag(meant));
  expect(told(withTag(meant))).toEqual([]);
});

test.each([
  "@post `result === 0` if the till is shut",
  "@pre `n > 0` or nothing is due",
  "@pre `n < 0` is not allowed",
  "@pre `n > > 0`",
])("%s would raise false alarms or cannot run, so it is only warned of", (tag) => {
  expect(rewrite(withTag(tag), "a.ts")).toMatchObject({ map: null, diagnostics: [{ code: "VB1029" }] });
});

test.each([
  [withTag("@pre `size > 0` at all times"), {}],
  [withTag("@pre `result > 0` at all times"), {}],
  [withTag("@invariant `n > 0` at all times"), {}],
  ["export interface A { /** @pre `n > 0` at all times */ (n): void }", {}],
  ["/** @pre `n > 0` at all times */ function f(n) {}", { format: "script" }],
  ["/** @pre `n > 0` at all times */ function f(n: ?number, {| |}) {}", {}],
])("a condition with no dash never fails a build: %s", (source, options) => {
  const diagnostics = [{ code: "VB1030", severity: "warning" }];
  expect(rewrite(source, "a.ts", options)).toMatchObject({ map: null, diagnostics });
});

test.each([
  ["@pre `this.isOpen`", "@pre `this.isOpen()`"],
  ["@pre `n > 0 && !this.isOpen`", "@pre `n > 0 && !this.isOpen()`"],
  ["@pre `this.size >= n`", "@pre `this.size() >= n`"],
  ["@post `this.size === 0`", "@post `this.size() === 0`"],
  ["@pre `ready`", "@pre `ready()`"],
  ["@pre `0 <= n < 9`", "@pre `0 <= n && n < 9`"],
  ["@pre `n => 0`", "@pre `n >= 0`"],
  ["@pre `itmes.length > 0`", "@pre `items.length > 0`"],
  ["@pre `open === true` always", "@pre `this.open === true` always"],
  ["@pre `positive({ itmes })`", "@pre `positive({ itmes: items })`"],
  ["@pre `this.#cuont > 0`", "@pre `this.#count > 0`"],
  ["@pre n > 0 - it must be", "@pre `n > 0` - it must be"],
  ["@pre positive(n) - always", "@pre `positive(n)` - always"],
  ["@pre `positive(n)`.\n   * Takes money.", "@pre `positive(n)` -\n   * Takes money."],
  ["@validatedBy {@link postive}", "@validatedBy {@link positive}"],
  ["@validatedBy this.isOpne", "@validatedBy this.isOpen"],
  ["@validatedBy positive and ready", "@validatedBy positive, ready"],
  ["@validatedBy positive\n   * {@link ready}", "@validatedBy positive,\n   * {@link ready}"],
  ["@validateBy positive", "@validatedBy positive"],
  ["@validated by positive", "@validatedBy positive"],
  ["@unvalidated entyr", "@unvalidated entry"],
  ["@revalidates n items", "@revalidates n, items"],
  ["@revalidates n\n   * items", "@revalidates n,\n   * items"],
])("the fix for %s gives %s", (tag, meant) => {
  expect(told(withTag(tag)).map((each) => mend(withTag(tag), each))).toEqual([withTag(meant)]);
  expect(told(withTag(meant))).toEqual([]);
});

test.each([
  ["// @pre `n`\nexport function f(n) {}", "/** @pre `n` */\nexport function f(n) {}"],
  ["/* @pre `n` */ export function f(n) {}", "/** @pre `n` */ export function f(n) {}"],
  ["/** @unvalidated [sav] */ export class A { save() {} }", "/** @unvalidated [save] */ export class A { save() {} }"],
  [
    "/** @unvalidated a, b */ export class A { a() {} b() {} }",
    "/** @unvalidated [a, b] */ export class A { a() {} b() {} }",
  ],
])("the fix for %s gives %s", (source, meant) => {
  expect(told(source).map((each) => mend(source, each))).toEqual([meant]);
});

test.each([
  "@pre `items.every(positive) && items.every(this.isOpen, this)`",
  "@pre `this.hook`",
  "@pre `typeof this.size === 'function' && this.size !== n`",
  "@pre `!this.isOpen || this.isOpen()`",
])("%s names a function for a good reason", (tag) => {
  expect(told(withTag(tag))).toEqual([]);
});
