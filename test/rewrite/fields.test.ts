// What the plan says of fields that are filled later, of numbers that may be missing, and of exempt members.
import { expect, test } from "vitest";
import { HOLD, SKIP_ENTRY, SKIP_EXIT } from "../../runtime/base/protocol.ts";
import { analyse } from "../../transformer/pipeline/analyse.ts";

function planOf(source, fileName = "a.ts") {
  const { plan, diagnostics } = analyse(source, fileName);
  expect(diagnostics).toEqual([]);
  return plan;
}
const MIN = "/** @validatedBy min(0) */";

test.each([
  ["n!: number", true],
  ["declare n: number", true],
  ["@column() n: number", true],
  ["@column() accessor n: number", true],
  ["#n!: number", true],
  ["@column() n = 0", false],
  ["n: number", false],
  ["n?: number", false],
])("the field %s is filled later: %s", (field, expected) => {
  const [{ invariants, filledLater }] = planOf(`class A { ${MIN} ${field} }`).classes;
  expect(invariants[0].filledLater).toBe(expected);
  expect(filledLater.length).toBe(+expected);
});

test("a class knows its fields that are filled later, and those of its untagged ancestors", () => {
  const [child, grandchild] = planOf(`
    class Base { id!: number; #own!: number; again!: number; @column() static all: number }
    class Child extends Base { declare again: 1; [key]!: number; init() { ${MIN} this.n = 1; } n!: number }
    class Grandchild extends Child { more!: number }`).classes;
  expect(child.filledLater.map(({ key }) => key)).toEqual(["again", undefined, "n", "id"]);
  expect(child.invariants[0].filledLater).toBe(true);
  expect(grandchild.filledLater.map(({ key }) => key)).toEqual(["more"]);
});

const nullables = ({ classes, functions }) =>
  classes
    .flatMap((each) => [...each.invariants, ...each.members.flatMap(({ rules }) => rules)])
    .concat(functions.flatMap(({ rules }) => rules))
    .map(({ nullable }) => !!nullable);

// prettier-ignore
test.each([
  ["a.ts", `class A { ${MIN} n: number | null }`, [true]],
  ["a.ts", `class A { ${MIN} n: (undefined | number) }`, [true]],
  ["a.ts", `class A { ${MIN} n = null as number | null }`, [true]],
  ["a.ts", `class A { ${MIN} n: Imported = null }`, [true]],
  ["a.ts", `class A { ${MIN} n: Maybe<number> }`, [true]],
  ["a.ts", `class A { ${MIN} declare n: CreationOptional<number | null> }`, [true]],
  ["a.ts", `type Or<T> = T | null; export type Price = Or<number>; const Price = 1; class A { ${MIN} n: Price }`, [true]],
  ["a.ts", `class A { n: number | null; constructor() { ${MIN} this.n = 1; } }`, [true]],
  ["a.ts", `class A { constructor(${MIN} public n: number | null = 1) {} }`, [true, true]],
  ["a.ts", `class A { ${MIN} set n(value: number | null) {} }`, [true]],
  ["a.ts", `/** @validatedBy [n] max(1) */ class A { accessor n: number | null = 1; }`, [true]],
  ["a.ts", `function f(a: number, /** @validatedBy decimals(2) */ n: number | undefined) {}`, [true]],
  ["a.ts", `function f(${MIN} n: number): void; function f(n: null): void; function f(n: number | null) {}`, [true]],
  ["a.ts", `${MIN} function f(n?: number) {}`, [true]],
  ["a.ts", `${MIN} function f(n = 1) {}`, [true]],
  ["a.ts", `function f(${MIN} n = 1) {}`, [false]],
  ["a.ts", `${MIN} function f(n: number, other: null) {}`, [false]],
  ["a.ts", `class A { ${MIN} n: number = null as any }`, [false]],
  ["a.ts", `class A { ${MIN} n: NonNullable<number | null> }`, [false]],
  ["a.ts", `type Maybe<T> = T; type Loop = Loop; class A { ${MIN} n: Maybe<Loop> }`, [false]],
  ["a.ts", `class A { /** @validatedBy required("a") */ n: object | null }`, [false]],
  ["a.ts", `const min = () => () => true; class A { ${MIN} n: number | null }`, [false]],
  ["a.ts", `class A { /** @type {?number} @validatedBy min(0) */ n = 1 }`, [false]],
  ["a.js", `class A { /** @type {?number} @validatedBy min(0) */ n = 1 }`, [true]],
  ["a.js", `class A { ${MIN} n = null }`, [true]],
  ["a.js", `class A { constructor(n) { /** @type {number | null} */ ${MIN} this.n = n; } }`, [true]],
  ["a.js", `/** @typedef {number | undefined} Price */ let a; class A { /** @type {Price} */ ${MIN} n }`, [true]],
  ["a.js", `/** @param {number} a\n@param {number | null} n */ export function f(${MIN} a, ${MIN} n) {}`, [false, true]],
  ["a.js", `class A { /** @param {number} [n] */ f(${MIN} n) {} }`, [true]],
  ["a.js", `const f = (/** @type {number=} */ ${MIN} n) => n;`, [true]],
  ["a.js", `class A { /** @type {null} */ a; /** @type {number} */ ${MIN} n = 1 }`, [false]],
])("in %s, the rules of %s are nullable: %j", (fileName, source, expected) => {
  expect(nullables(planOf(source, fileName))).toEqual(expected);
});

test("@unvalidated on a class exempts the members that it lists, and passes on the names that it inherits", () => {
  const [{ members, exempt }] = planOf(`
    /**
     * @unvalidated [init, {@link set}] entry - the framework calls them
     * @unvalidated [close, "request update", set] exit
     * @unvalidated [constructor, \`save\`]
     */
    class A extends Model { declare save: () => void; init() {} close() {} other() {} }`).classes;
  expect(members.map(({ name, skips, why }) => [name, skips, why])).toEqual([
    ["init", SKIP_ENTRY, "@unvalidated entry"],
    ["close", SKIP_EXIT, "@unvalidated exit"],
    ["other", 0, undefined],
  ]);
  expect(exempt.map(({ name, skips }) => [name, skips])).toEqual([
    ["set", HOLD],
    ["request update", SKIP_EXIT],
    ["constructor", HOLD],
    ["save", HOLD],
  ]);
});
