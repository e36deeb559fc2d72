import { expect, test } from "vitest";
import { resultOf } from "../../transformer/explore/program/program.ts";
import { programSource } from "../../transformer/explore/report/source.ts";
import { shrink } from "../../transformer/explore/search/shrink/shrink.ts";
import { build, print } from "../../transformer/explore/values/values.ts";

const slot = (optional = false) => ({ name: "n", shape: { kind: "number" }, optional });
const subject = {
  holdings: [],
  exports: [{ local: "BoundedList" }],
  callables: [
    { form: "new", name: "constructor", holder: 0, makes: { name: "BoundedList" }, parameters: [slot()], offers: [] },
    { form: "method", name: "add", parameters: [slot(), slot(true)], offers: [] },
    { form: "method", name: "remove", parameters: [slot()], offers: [] },
  ],
};
const list = (...items) => ({ kind: "list", form: "array", items });

/** Shrinks `new BoundedList(size)` and the calls, for as long as `fails` holds of their arguments. */
async function shrunk(size, calls, fails) {
  const steps = [[0, size], ...calls].map(([callable, ...args], id) => ({
    id,
    kind: "call",
    member: subject.callables[callable].name,
    callable,
    args,
    on: id ? resultOf(0) : undefined,
  }));
  const test = async (program) => {
    const argumentsOf = (callable) =>
      program.steps.filter((step) => step.callable === callable).map(({ args }) => args[0]);
    return fails(argumentsOf(0)[0], argumentsOf(1), argumentsOf(2)) ? { program } : undefined;
  };
  const { program } = await shrink(subject, { program: { seed: 1, steps } }, test, () => false);
  return programSource(subject, { program, outcomes: [] }).lines.join(" ");
}

test("a key falls in every call at once, an optional argument goes, and a constructor's number stays above 0", async () => {
  const calls = [
    [1, 5],
    [1, 17, 4],
    [2, 3],
    [1, 9],
    [2, 17],
  ];
  expect(await shrunk(9, calls, (_, added, removed) => removed.some((key) => added.includes(key)))).toBe(
    "const list = new BoundedList(1); list.add(0); list.remove(0);",
  );
});

test("a capacity falls together with the calls that fill it", async () => {
  const calls = Array.from({ length: 6 }, () => [1, 2]);
  expect(await shrunk(6, calls, (size, added) => added.length === size)).toBe(
    "const list = new BoundedList(1); list.add(0);",
  );
});

test("a capacity falls together with an array's length", async () => {
  expect(await shrunk(4, [[1, list(3, 3, 3, 3)]], (size, [added]) => added?.items.length === size)).toBe(
    "const list = new BoundedList(1); list.add([0]);",
  );
});

test("one call does the work of several", async () => {
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  expect(
    await shrunk(
      1,
      [
        [1, 4],
        [1, 4],
        [1, 2],
      ],
      (_, added) => sum(added) === 10,
    ),
  ).toBe("const list = new BoundedList(1); list.add(10);");
});

test.each([
  '\u001b[2J"\\\u202e\u2028',
  {
    kind: "object",
    fields: [
      ["__proto__", 1, false],
      ["two words", list(), true],
    ],
  },
  {
    kind: "list",
    form: "map",
    items: [{ kind: "list", form: "tuple", items: ["a", { kind: "list", form: "set", items: [1] }] }],
  },
])("the source of %j is plain text, and gives the value that was passed", (value) => {
  const text = print(value, { global: (name) => name });
  expect(text).toMatch(/^[ -~]+$/);
  expect(new Function(`return ${text}`)()).toStrictEqual(build(value, {}));
});
