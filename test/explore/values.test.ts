import { type } from "arktype";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { programSource } from "../../transformer/explore/report/source.ts";
import { variableNamer } from "../../transformer/explore/report/variables.ts";
import { constraintOf } from "../../transformer/explore/run/schemas.ts";
import { NUMBER, STRING, arrayOf } from "../../transformer/explore/subject/shapes.ts";
import { startDrawing } from "../../transformer/explore/values/draw.ts";
import { drawArguments } from "../../transformer/explore/values/list.ts";
import { randomFor } from "../../transformer/explore/values/random.ts";
import { build } from "../../transformer/explore/values/values.ts";

const subject = { literals: { numbers: [], strings: [] }, callables: [], holdings: [] };
const slot = (name, shape, more = {}) => ({ name, shape, optional: false, ...more });

/** For each of 200 runs, the arguments that are drawn for `slots`, and the steps that they need. */
function draws(slots, { constraints = [], wide = false } = {}) {
  return Array.from({ length: 200 }, (_, run) => {
    const supplies = { makers: new Set(), constraints };
    const limits = { wide, largest: Infinity, without: [] };
    const drawing = startDrawing({ subject, limits, supplies, random: randomFor(1, run), attempts: new Map() });
    const args = drawArguments(drawing, slots, { name: "", difficulty: 0, depth: 0, taken: [] });
    return { args, steps: drawing.prerequisites.map(({ step }) => step) };
  });
}

test.each([/^[A-Z]{2}-\d{4}$/, /^\p{Lu}[\p{Ll}']{2,}$/u, /^(?=.*\d)[a-f\d]{8}$/i])(
  "most strings for %s match it",
  (pattern) => {
    const patterns = [{ source: pattern.source, flags: pattern.flags }];
    expect(
      draws([slot("text", STRING, { patterns })]).filter(({ args }) => pattern.test(args[0])).length,
    ).toBeGreaterThan(120);
  },
);

test.each(
  Object.entries({
    zod: z.object({ seat: z.string().regex(/^\d\d[A-F]$/), bags: z.array(z.int().gt(700).max(703)).min(4) }),
    "zod 3": z3.object({ seat: z3.string().email(), bags: z3.array(z3.number().gt(700).max(703)).min(4) }),
    Valibot: v.object({
      seat: v.pipe(v.string(), v.length(9)),
      bags: v.pipe(v.array(v.pipe(v.number(), v.minValue(700), v.multipleOf(50))), v.minLength(4)),
    }),
    ArkType: type({ seat: "string.uuid", bags: "(700 < number.integer <= 703)[] >= 4" }),
  }),
)("many values for a schema of %s meet it", (_, schema) => {
  const shape = { kind: "object", fields: [slot("seat", STRING), slot("bags", arrayOf(NUMBER))] };
  const values = draws([slot("booking", shape, { schemas: [0] })], { constraints: [constraintOf(schema)] });
  expect(values.filter(({ args }) => !schema["~standard"].validate(build(args[0], {})).issues).length).toBeGreaterThan(
    100,
  );
});

test("only --wide passes one array in two roles", () => {
  const slots = [slot("source", arrayOf(STRING)), slot("target", arrayOf(STRING))];
  const shared = (wide) => draws(slots, { wide }).filter(({ args }) => args[0] === args[1]);
  expect(shared(false)).toEqual([]);
  const [{ args, steps }] = shared(true);
  const callables = [{ form: "function", name: "move", holder: 0, parameters: slots }];
  const program = { steps: [...steps, { id: 9, kind: "call", member: "move", callable: 0, args }] };
  const { lines } = programSource({ ...subject, callables, exports: [{ local: "move" }] }, { program, outcomes: [] });
  expect(lines).toEqual([expect.stringMatching(/^const source = \[/), "move(source, source);"]);
});

test("a variable is named after the last word of its type", () => {
  expect(["ICard", "LRUCache", "URL", "DirectedGraph", "Graph", "Test"].map(variableNamer([]))).toEqual([
    "card",
    "cache",
    "url",
    "graph",
    "graph2",
    "myTest",
  ]);
});
