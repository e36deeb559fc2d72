// Where a check takes a quicker way, it must behave as it does on the slow one.
import { expect, test } from "vitest";
import { outcome } from "../support/load.ts";

const LOG = "export const log = [];";
const BODY = "{ log.push(`${call.when} ${call.member} ${JSON.stringify(call.args)}`); call.args.length = 0; }";
const MEMBERS = "f(a, b) { return [a, b]; } g = (a) => a; h(...all) { return all; } set s(a) {}";

test.each([
  ["declared in the file", `import { log } from "./rules.js"; function sees(a, call) ${BODY}`, "sees"],
  ["imported", `import { log, sees } from "./rules.js";`, "sees"],
  ["made", `import { log, sees } from "./rules.js"; const make = () => sees;`, "make()"],
  ["followed by one that takes none", `import { log, sees, blind } from "./rules.js";`, "sees, blind"],
  ["bound", `import { log, sees } from "./rules.js"; const bound = ((...all) => sees(...all)).bind();`, "bound"],
  ["with a default", `import { log, sees } from "./rules.js"; let lax = (a, call = 0) => sees(a, call);`, "lax"],
])("a validator that is %s gets its own copy of each call", async (_, setUp, tag) => {
  const others = { "rules.ts": `${LOG} export function sees(a, call) ${BODY} export const blind = ({ n }) => true;` };
  const source = `${setUp} /** @validatedBy ${tag} */ class A { ${MEMBERS} } const a = new A(1);
    [a.f(1, 2, 3), a.f(), a.g(4), a.h(5, 6), (a.s = 7), log]`;
  const calls = ["f [1,2,3]", "f []", "g [4]", "h [5,6]", "s [7]"].flatMap((call) => [`entry ${call}`, `exit ${call}`]);
  expect(await outcome(source, others)).toEqual([
    [1, 2],
    [undefined, undefined],
    4,
    [5, 6],
    7,
    ["exit constructor [1]", ...calls],
  ]);
});

test("a list of arguments that fits on the stack only once reaches the method and the validator", async () => {
  const source = `let seen; const sees = (a, { args }) => void (seen = args.length);
    /** @validatedBy sees */ class A { f(...all) {} g() { arguments; } }
    const fits = (count) => { try { return ((...all) => true)(...new Array(count)); } catch { return false; } };
    let count = 1000; while (fits(count * 1.3)) count = Math.round(count * 1.1 / 10) * 10;
    ["f", "g"].map((name) => (new A()[name](...new Array(count)), seen === count))`;
  expect(await outcome(source)).toEqual([true, true]);
});

test("each new value of a validator is used, whatever it takes", async () => {
  const source = `let check = (a) => true; /** @validatedBy check */ class A { f() {} } const a = new A();
    const after = (next) => { check = next; try { a.f(); } catch (error) { return error.message.split("\\n")[0].split(": ").pop(); } };
    [(a) => "one", (a, { when }) => when, (a) => true, (a) => "three"].map(after)`;
  expect(await outcome(source)).toEqual(["one", "entry", undefined, "three"]);
});

test.each([
  ["a getter", "get n() { return other.f(); }", ""],
  ["a field that is only declared", "declare n: number;", ""],
  [
    "a field with a decorator",
    "@((_, { addInitializer }) => void addInitializer(function () { delete this.n; })) n = 0;",
    "",
  ],
  ["a static field of that name", "static n = 0;", ""],
  ["a static getter beside a field", "n = 0; static get n() { return other.f(); }", "static"],
])("checks are off while a condition reads %s", async (_, member, modifier) => {
  const source = `/** @invariant \`this.sound\` */ class Other { sound = true; f() { return 1; } }
    const other = Object.assign(new Other(), { sound: false });
    class Base { get n() { return other.f(); } }
    class A extends Base { ${member} /** @pre \`this.n === 1\` @post \`old(this.n) === 1\` */ ${modifier} g() { return "passed"; } }
    (${modifier ? "A" : "new A()"}).g()`;
  expect(await outcome(source)).toBe("passed");
});

test("each of several postconditions is checked, in order", async () => {
  const source = `/** @post \`result > 0\` @post \`result > 1\` */ function f(n) { return n; }
    [0, 1, 2].map((n) => { try { return f(n); } catch (error) { return error.validator; } })`;
  expect(await outcome(source)).toEqual(["result > 0", "result > 1", 2]);
});
