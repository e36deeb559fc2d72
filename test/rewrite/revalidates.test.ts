// How `@revalidates` is read. Its mistakes are in mistakes.test.ts.
import { expect, test } from "vitest";
import { analyse } from "../../transformer/pipeline/analyse.ts";

function read(source, options = {}) {
  const { plan, diagnostics } = analyse(source, "a.ts", options);
  expect(diagnostics).toEqual([]);
  const { revalidates } = [...plan.functions, ...plan.classes.flatMap(({ members }) => members)][0];
  return { ...revalidates, texts: revalidates.targets.map(({ expression }) => expression.text) };
}

test.each([
  ["this.order", ["this.order"]],
  ["a, b", ["a", "b"]],
  ["{@link a}, `b.next`,\n * this.#own?.list[0] - since they are linked", ["a", "b.next", "this.#own?.list[0]"]],
  ["this and tells a listener", ["this"]],
  ["a.", ["a"]],
  ["a, and then saves it", ["a"]],
  ["store @revalidates a, store", ["store", "a"]],
])("@revalidates %s", (text, expected) => {
  expect(read(`let store; class A { #own; /** @revalidates ${text} */ f(a, { b }) {} }`).texts).toEqual(expected);
});

test("its names are resolved as a condition's are", () => {
  const { targets } = read("let a, store; class A { /** @revalidates a.next, this.order, store */ f(a) {} }");
  expect(targets.map(({ references }) => references[0].to)).toEqual(["parameter", "this", "binding"]);
});

test.each([
  "TAG function f(a) {}",
  "TAG const f = (a) => {};",
  "TAG function f(a: 1): void; function f(a) {}",
  "class A { TAG static f(a) {} }",
  "class A { TAG private f(a) {} }",
  "class A { TAG set f(a) {} }",
  "class A { TAG f = (a) => {}; }",
  "class A { TAG constructor(a) {} }",
])("it can stand at %s, with @unvalidated entry on either side", (place) => {
  const skipsEntry = (tags, options) => read(place.replace("TAG", `/** ${tags} */`), options).skipsEntry;
  expect(skipsEntry("@revalidates a")).toBe(false);
  expect(skipsEntry("@revalidates a", { entry: false })).toBe(true);
  expect(skipsEntry("@revalidates a @unvalidated entry")).toBe(true);
  expect(skipsEntry("@unvalidated entry @revalidates a")).toBe(true);
});

test.each([
  ["a parameter", "TAG function f(result) { new A(); }"],
  ["a variable", "let result; TAG function f() { new A(); }"],
])("%s that is called result is an object like any other", (_, place) => {
  expect(read(place.replace("TAG", "/** @revalidates result */")).texts).toEqual(["result"]);
});

test("the function's own variable of that name is not", () => {
  const { plan, diagnostics } = analyse(
    "/** @revalidates result - a mapper */ async function f() { const result = new A(); }",
    "a.ts",
  );
  expect(diagnostics).toEqual([]);
  expect(plan.functions).toMatchObject([{ factory: { tagged: true } }]);
});
