// Each program of fixtures/programs has a snapshot of its rewritten code and of what running it gives.
import fs from "node:fs";
import path from "node:path";
import { TraceMap, eachMapping } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { rewrite } from "../../transformer/rewrite.ts";
import { checked, load } from "../support/load.ts";
import { checkout } from "../support/sandbox.ts";

const folder = path.join(checkout, "fixtures/programs");

async function run(source, plain) {
  const lines = [];
  try {
    await load(source, { plain }).main((value) => lines.push(JSON.stringify(value)));
    return { lines };
  } catch (error) {
    return { lines, error };
  }
}

describe.each(fs.readdirSync(folder).filter((name) => name.endsWith(".ts")))("%s", (name) => {
  const source = fs.readFileSync(path.join(folder, name), "utf8");

  test("runs as the plain build does, unless its name says that it must fail", async () => {
    const [plain, { lines, error }] = [await run(source, true), await run(source, false)];
    expect(plain.error).toBeUndefined();
    expect(lines).toEqual(plain.lines);
    expect(error?.code ?? error).toBe(name.startsWith("error.") ? "ERR_VALIDATED_BY" : undefined);
    const result = [...lines, error?.message ?? []].flat().join("\n");
    const page = `## Output\n\n\`\`\`ts\n${checked(source)}\`\`\`\n\n## Result\n\n\`\`\`\n${result}\n\`\`\`\n`;
    await expect(page).toMatchFileSnapshot(path.join(folder, name.replace(/ts$/, "md")));
  });

  test("keeps every line, and maps each token to its own column", () => {
    const { code, map } = rewrite(source, name);
    const [before, after] = [source.split("\n"), code.split("\n")];
    expect(after).toHaveLength(before.length);
    let [exact, all] = [0, 0];
    eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
      expect(generatedLine).toBe(originalLine);
      all++;
      exact += Number(after[generatedLine - 1][generatedColumn] === before[originalLine - 1][originalColumn]);
    });
    // Only a renamed function, and the punctuation around a rest parameter that has to move, are replaced.
    expect(all - exact).toBeLessThanOrEqual(["hoisting.ts", "parameters.ts"].includes(name) ? 3 : 0);
    expect(all).toBeGreaterThan(before.length);
  });
});
