// The matrix runs the same under the slower hosts.
import path from "node:path";
import { describe, expect, test } from "vitest";
import * as generated from "../../runtime/generated.ts";
import { rewrite } from "../../transformer/rewrite.ts";
import { readTree } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";
import { behaviourUnder } from "./suite.ts";

describe.each(["esbuild, minified", "Vite, with assigned fields"])("%s", behaviourUnder);

// A TypeScript compiler drops an import that is not used, but Node refuses it in a JavaScript file.
test("rewritten code imports only what the runtime exports", () => {
  const programs = Object.entries(readTree(path.join(checkout, "fixtures/behaviour")));
  const lists = programs.map(
    ([name, code]) => /import \{ ([^}]*) \} from "validated-by\/runtime"/.exec(rewrite(code, name).code)?.[1],
  );
  const names = new Set(lists.flatMap((list) => list?.match(/\w+(?= as )/g) ?? []));
  expect(names).toContain("checks");
  expect([...names].filter((name) => !(name in generated))).toEqual([]);
});
