// What `parse`, `safeParse` and their like give as validators.
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { outcome } from "../support/load.ts";

const judge = (tag, argument) =>
  outcome(
    `import { z, z3, v } from "libraries"; const schema = ${tag[0]};
    /** @validatedBy ${tag[1]} */ function f(value) { return "passed"; }\nf(${argument})`,
    {},
    { modules: { libraries: { z, z3, v } } },
  );
const RESPONSE = "z.object({ success: z.boolean() })";

// prettier-ignore
test.each([
  ["z.string()", "schema.parse", '"text"'],
  ["z.string().trim()", "schema.parse", '" text "'],
  ["z.string()", "schema.parse", '""'],
  ["z.number().nullable()", "schema.parse", "0"],
  ["z.number().nullable()", "schema.parse", "null"],
  [RESPONSE, "schema.parse", "{ success: false }"],
  [RESPONSE, "((value) => schema.parse(value))", "{ success: false }"],
  ["z.string()", "((value) => schema.parse(value))", '"text"'],
  ["z.string()", "schema.safeParse", '"text"'],
  ["(value) => value", "schema", "{ success: false }"],
])("%s as %s passes %s", async (schema, tag, argument) => {
  expect(await judge([schema, tag], argument)).toBe("passed");
});

// prettier-ignore
test.each([
  ["z.object({ id: z.number() })", "schema.safeParse", "{}", /: id: Invalid input/],
  [RESPONSE + ".extend({ id: z.number() })", "schema.safeParse", "{ success: false }", /: id: Invalid input/],
  ["v.string()", "((value) => v.safeParse(schema, value))", "1", /: Invalid type/],
  ['() => ({ success: false, error: "no" })', "schema", "1", /schema: no$/],
  ["() => ({ success: false })", "schema", "1", /it returned \{ success: false \}$/],
  ['{ parse: () => "not a schema" }', "schema.parse", "1", /: not a schema$/],
  ["(value) => value", "schema", "0", /it returned 0$/],
  ["z.string().refine((text) => new URL(text))", "schema", '"nonsense"', /broke schema: Invalid URL/],
  ["z3.string().refine((text) => new URL(text))", "schema", '"nonsense"', /broke schema: Invalid URL/],
  ["z3.string().refine(async () => true)", "schema", '""', /must not be async/],
])("%s as %s refuses %s", async (schema, tag, argument, expected) => {
  expect(await judge([schema, tag], argument)).toMatch(expected);
});

test("a condition that gives `{ success: false }` is truthy", async () => {
  expect(await outcome("/** @post `result` */ const f = () => ({ success: false });\nf().success")).toBe(false);
});
