// What the plugin costs tsserver, on the project of 500 files. Two servers, with it and without, answer in turn.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { CURSOR, startServer } from "../editor/tsserver.mjs";
import { createProject } from "./compile.mjs";

const checkout = path.resolve(import.meta.dirname, "../..");
const [WARM_UP, ROUNDS] = [10, 100];
const [UNTAGGED, NAMED, CONDITIONS] = [251, 250, 240].map((index) => `src/store${index}.ts`);
const DOC = "/** Moves stock of one kind. */";

function start(folder, plugins) {
  createProject(folder);
  const { compilerOptions } = JSON.parse(fs.readFileSync(path.join(folder, "plain.json"), "utf8"));
  fs.writeFileSync(
    path.join(folder, "tsconfig.json"),
    JSON.stringify({ compilerOptions: { ...compilerOptions, plugins } }),
  );
  // The project's tags only name a validator. In this file, every method has conditions too, and only a tag uses the validator.
  const file = path.join(folder, CONDITIONS);
  const tags = "/**\n   * @pre `amount !== 0`\n   * @post `this.total === old(this.total) + amount`\n   */";
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll(DOC, tags).replace("export function", "function"));
  const server = startServer(checkout, folder, ["--pluginProbeLocations", folder]);
  const type = (name, piece, replacement) =>
    server.type(name, fs.readFileSync(server.at(name), "utf8").replace(piece, replacement));
  return { ...server, type };
}

const errors = (name) => async (server, round) => {
  const { file } = await server.type(name, "total = 0;", `total = ${round};`);
  for (const kind of ["syntactic", "semantic", "suggestion"]) await server.request(`${kind}DiagnosticsSync`, { file });
};

const completion = (piece, typed, wanted) => async (server, round) => {
  const place = await server.type(CONDITIONS, piece, `${typed}${wanted.slice(0, 1 + (round % 3))}${CURSOR}`);
  const info = await server.request("completionInfo", place);
  if (!info?.entries.some(({ name }) => name === wanted)) throw new Error(`${wanted} was not offered after ${typed}`);
};

const [IN_CODE, IN_TAG] = ["this.total += amount;", "@pre `amount !== 0`"];
/** What the server without the plugin does, and what the one with it does. */
const ROWS = {
  "errors after a keystroke, in a file with no tag": [errors(UNTAGGED), errors(UNTAGGED)],
  "the same, with a validator on the class": [errors(NAMED), errors(NAMED)],
  "the same, with conditions on every method": [errors(CONDITIONS), errors(CONDITIONS)],
  "completion of a member, in code and in a tag": [
    completion(IN_CODE, "this.", "total"),
    completion(IN_TAG, "@pre `this.", "total"),
  ],
  "completion of a name, with auto-imports": [
    completion(IN_CODE, "", "amount"),
    completion(IN_TAG, "@pre `", "amount"),
  ],
};

// Not the median: a collection of garbage takes as long as a keystroke and falls on about every second one, so a median
// counts either one for each keystroke or none.
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const megabytes = ({ pid }) => Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) / 1000;
const row = (name, [plain, ours], unit) =>
  console.log(`| ${name} | ${plain.toFixed(0)} ${unit} | ${ours.toFixed(0)} ${unit} | ${(ours / plain).toFixed(2)}× |`);

const home = fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-bench-"));
const servers = [
  start(path.join(home, "plain"), []),
  start(path.join(home, "ours"), [{ name: "validated-by/editor" }]),
];
try {
  console.log("\n| tsserver | without the plugin | with it | ratio |\n| --- | --- | --- | --- |");
  const peaks = [0, 0];
  for (const [name, actions] of Object.entries(ROWS)) {
    const times = [[], []];
    for (let round = 1; round <= WARM_UP + ROUNDS; round++)
      for (const side of round % 2 ? [0, 1] : [1, 0]) {
        const began = performance.now();
        await actions[side](servers[side], round);
        if (round > WARM_UP) times[side].push(performance.now() - began);
        if (round % 10 === 0) peaks[side] = Math.max(peaks[side], megabytes(servers[side]));
      }
    row(name, times.map(mean), "ms");
  }
  row("resident memory at its peak", peaks, "MB");
} finally {
  await Promise.all(servers.map((server) => server.stop()));
  fs.rmSync(home, { recursive: true, force: true });
}
