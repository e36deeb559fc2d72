// Times each scenario for each contender, in a process of its own with eight classes alive.
import fs from "node:fs";
import path from "node:path";
import { transformSync } from "esbuild";
import { rewrite } from "../../dist/esm/transformer/rewrite.js";
import { folder, runModule } from "./sandbox.mjs";
import { preludes, scenarios } from "./scenarios.mjs";

export const CONTENDERS = ["none", "hand", "ours", "wrappers", "contracts"];
const CLASSES = Array.from({ length: 8 }, (_, index) => index);

function program(scenario, contender) {
  const { use, awaits } = scenario;
  const each = CLASSES.map((index) =>
    // A field that differs gives each class a shape of its own.
    `${scenario[contender].replace(/ _?n = 0;/, `$& _own${index} = 0;`)}
    loops.push(${awaits ? "async " : ""}(count, objects, low) => {
      let total = 0;
      for (let turn = 0; turn < count; turn++) { const object = objects[turn & 1], value = low + (turn & 255); total ^= ${use}; }
      return total;
    });
    makers.push(() => [NEW(), NEW()]);`
      .replaceAll("NEW", contender === "contracts" ? "CLASS.new" : "new CLASS")
      .replace(/CLASS|VALID/g, `$&${index}`),
  );
  const source = `${preludes[contender] ?? ""}
    const [loops, makers, kept] = [[], [], new Array(64).fill(null)];
    ${each.join("\n")}
    async function prove() {
      for (const [index, loop] of loops.entries()) {
        const fired = await (async () => loop(1, makers[index](), -1))().then(() => false, () => true);
        if (fired !== ${contender !== "none"}) throw new Error("The checks of ${contender} " + (fired ? "fired" : "did not fire"));
      }
    }
    await prove();
    const objects = makers.map((make) => make());
    gc();
    let [best, count] = [Infinity, 100];
    for (const end = performance.now() + 700; performance.now() < end; ) {
      const start = performance.now();
      for (const [index, loop] of loops.entries()) await loop(count, objects[index], 0);
      const time = performance.now() - start;
      // Rounds of about a millisecond are short enough for some to go undisturbed.
      if (time < 0.7) count *= 2;
      else best = Math.min(best, (time * 1e6) / (count * loops.length));
    }
    await prove();
    console.log(best);`;
  if (contender === "contracts") return transformSync(source, { target: "node20", format: "esm" }).code;
  if (contender !== "ours") return source;
  const { code } = rewrite(source, scenario.isTyped ? "main.ts" : "main.js", { format: "module" });
  return scenario.isTyped ? transformSync(code, { loader: "ts", format: "esm" }).code : code;
}

/** The best time of each contender in nanoseconds, by scenario. `only` picks scenarios by a part of their name. */
export function measure({ only = "", rounds = 5, contenders = CONTENDERS, node } = {}) {
  fs.writeFileSync(
    path.join(folder, "rules.js"),
    CLASSES.map((n) => `export function VALID${n}(subject) { return subject.n >= 0; }`).join("\n"),
  );
  const results = {};
  for (const [name, scenario] of Object.entries(scenarios).filter(([each]) => each.includes(only))) {
    const times = (results[name] = {});
    for (let round = 0; round < rounds; round++)
      for (const contender of contenders.filter((each) => scenario[each]))
        times[contender] = Math.min(times[contender] ?? Infinity, runModule(program(scenario, contender), {}, node));
  }
  return results;
}
