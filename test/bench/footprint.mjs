// The measures that are not the time of a call.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { rewrite } from "../../dist/esm/transformer/rewrite.js";
import { folder, runModule } from "./sandbox.mjs";

const checked = (source) => rewrite(source, "main.js", { format: "module" }).code;
const PROOF = `try { new Tank().set(-1); console.log("unchecked"); } catch {}`;
const TANK =
  "/** @invariant `this.level >= 0` */ class Tank { level = 0; set(level) { this.level = level; } async later() { await 0; } }";

/** The bytes that a checked object keeps beyond a plain one, after a call and an async call. */
export function bytesPerObject() {
  const source = `${TANK}
    const count = 500_000, objects = new Array(count).fill(null);
    gc();
    const before = process.memoryUsage().heapUsed;
    for (let index = 0; index < count; index++) { (objects[index] = new Tank()).set(1); await objects[index].later(); }
    gc();
    console.log((process.memoryUsage().heapUsed - before) / objects.length);`;
  return runModule(checked(source + PROOF)) - runModule(source);
}

/** The bytes allocated by a passing argument check and `@pre`, once the engine has optimised them. */
export function bytesPerArgumentCheck() {
  const source = `const whole = (n) => n === (n | 0);
    class Tank { /** @validatedBy whole @pre \`level >= 0\` */ set(/** @validatedBy max(999) */ level) { this.level = level; } }
    const tank = new Tank(), count = 100_000, run = () => { for (let turn = 0; turn < count; turn++) tank.set(turn & 255); };
    ${PROOF}
    let least = Infinity;
    for (let round = 0; round < 200; round++) {
      const before = process.memoryUsage().heapUsed;
      run();
      const grown = process.memoryUsage().heapUsed - before;
      if (round > 150 && grown >= 0) least = Math.min(least, grown);
    }
    console.log(least / count);`;
  return runModule(checked(source));
}

/** How many more items a whole-object validator visits for ten times the inserts, with sampling. */
export function sampledGrowth() {
  const source = `let work = 0;
    const sorted = ({ items }) => items.every((item, at) => (work++, !(item < items[at - 1])));
    /** @validatedBy sorted */ class Tank { items = [0]; set(item) { this.items.push(item); } }
    ${PROOF}
    const fill = (count) => { const tank = new Tank(); work = 0; for (let item = 0; item < count; item++) tank.set(item); return work; };
    console.log(fill(100_000) / fill(10_000));`;
  return runModule(checked(source), { VALIDATED_BY_SAMPLING: "on" });
}

/** How much longer `unchanged` takes on an object of ten times the size. */
export function unchangedGrowth() {
  const source = `${TANK}
    ${PROOF}
    /** @post \`unchanged(rows)\` */ function read(rows) {}
    const cost = (count) => {
      const rows = Array.from({ length: count }, (_, id) => ({ id, tags: [id] }));
      const once = () => { const start = performance.now(); read(rows); return performance.now() - start; };
      return Math.min(...Array.from({ length: 30 }, once));
    };
    cost(1000);
    console.log(cost(1000) / cost(100));`;
  return runModule(checked(source));
}

/** How much more processor time and peak memory it takes to rewrite a file of ten times the size. */
export function rewriteGrowth() {
  const cost = (classes) =>
    runModule(`import { rewrite } from "validated-by/rewrite";
      const file = (count) => Array.from({ length: count }, (_, n) => ${JSON.stringify(TANK)}.replace("Tank", "Tank" + n)).join("\\n");
      rewrite(file(100), "a.js");
      const [code, memory, time] = [file(${classes}), process.memoryUsage.rss(), process.cpuUsage()];
      if (!rewrite(code, "a.js").map) throw new Error("not rewritten");
      console.log(JSON.stringify([process.cpuUsage(time).user, process.resourceUsage().maxRSS * 1024 - memory]));`);
  const [small, large] = [cost(2000), cost(20_000)];
  return { time: large[0] / small[0], memory: large[1] / small[1] };
}

/** The bytes that the runtime adds to a bundle, minified and gzipped. */
export function runtimeSize() {
  const size = (external) => {
    const stdin = { contents: checked(TANK), resolveDir: folder };
    const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, write: false, format: "esm", external });
    return gzipSync(outputFiles[0].text, { level: 9 }).length;
  };
  return size([]) - size(["validated-by/runtime"]);
}
