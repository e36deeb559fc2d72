// `npm run bench` prints every figure. `npm run bench -- constructor` prints only the calls whose name holds the word.
// `npm run bench -- tspc` times only the build, three times as often, and `editor`, `explore` and `bugs` print
// only those tables. The last two take `--cli FILE`, the command of another build.
import os from "node:os";
import { printBugs } from "./bugs/main.mjs";
import * as calls from "./calls.mjs";
import * as compile from "./compile.mjs";
import { printExploring } from "./explore.mjs";
import * as footprint from "./footprint.mjs";
import { node24 } from "./sandbox.mjs";

const [only, ...args] = process.argv.slice(2);
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const heading = (...cells) => [console.log(), row(...cells), row(...cells.map(() => "---"))];
const times = (ratio, digits = 1) => (Number.isNaN(ratio) ? "" : `${ratio.toFixed(digits)}×`);
const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

function printCalls() {
  heading(
    "ns per call",
    "no checks",
    "by hand",
    "validated-by",
    "wrappers",
    "decorator-contracts",
    "against by hand",
    "faster than decorator-contracts",
    "against by hand, Node 24",
  );
  const newer = calls.measure({ only, contenders: ["hand", "ours"], node: node24() });
  for (const [name, each] of Object.entries(calls.measure({ only })))
    row(
      name,
      ...calls.CONTENDERS.map((contender) => each[contender]?.toFixed(1) ?? ""),
      times(each.ours / each.hand),
      times(each.contracts / each.ours, 0),
      times(newer[name].ours / newer[name].hand),
    );
}

function printBuild(pairs) {
  const [lower, median, upper] = compile.measure(pairs).map((ratio) => times(ratio, 2));
  row("`tspc` with the plugin against without", `${median}, with half the pairs from ${lower} to ${upper}`);
}

function printFootprint() {
  const growth = footprint.rewriteGrowth();
  heading("measure", "figure");
  row("memory kept per checked object", `${Math.max(0, footprint.bytesPerObject()).toFixed(0)} bytes`);
  row("allocation per passing argument check and `@pre`", `${footprint.bytesPerArgumentCheck().toFixed(0)} bytes`);
  row("work for 10× the inserts, sampled", times(footprint.sampledGrowth()));
  row("time of `unchanged` on an object 10× the size", times(footprint.unchangedGrowth()));
  printBuild(15);
  row("rewriting a file 10× the size", `${times(growth.time)} the time, ${times(growth.memory)} the memory`);
  row("runtime in a bundle, minified and gzipped", kB(footprint.runtimeSize()));
}

console.log(`Node ${process.version}, ${os.cpus().length} cores of ${os.cpus()[0].model}`);
if (only === "tspc") printBuild(45);
else if (!["editor", "explore", "bugs"].includes(only)) printCalls();
if (!only) printFootprint();
if (!only || only === "editor") await import("./editor.mjs");
if (!only || only === "explore") await printExploring(args);
if (!only || only === "bugs") await printBugs(args);
