// `npm run bench -- explore [--cli FILE]` times `validated-by explore`, and compares it with a test written for fast-check.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import * as command from "./command.mjs";
import { folder, runModule } from "./sandbox.mjs";

const checkout = path.resolve(import.meta.dirname, "../..");
const installed = (file) => path.join(checkout, "node_modules", file);
const SEEDS = [1, 2, 3, 4, 5];
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const whole = (number) => Math.round(number).toLocaleString("en-US");
const linesOf = (text) => text.split("\n").filter((line) => line.trim()).length;

const stack = (name, more = "") => `/** @invariant \`this.size === this.items.length\` */
export class ${name} {
  private items: number[] = [];
  private size = 0;
  push(item: number) { this.size = this.items.push(item); }
  pop() { this.size = Math.max(0, this.size - 1); return this.items.pop(); }
  peek() { return this.items.at(-1); }
  clear() { this.size = this.items.length = 0; }
  ${more}
}
`;

const TAG = "/** @validatedBy {@link linked} */\n";
const VALIDATOR = `
function linked({ first, size }) {
  let count = 0;
  for (let item = first; item && count <= size; item = item.next) count++;
  return count === size;
}
`;

/** What a user of fast-check writes, besides the validator, to call the members that change the cache. */
const COMMANDS = `
import fc from "fast-check";
import { LRU } from "./plain-lru.js";
const command = (name, ...args) =>
  fc.tuple(...args).map((values) => ({
    check: () => true,
    run(_, cache) {
      cache[name](...values);
      if (!linked(cache)) throw new Error("the list is cut");
    },
    toString: () => name + "(" + values + ")",
  }));
const key = fc.nat(8);
const commands = [command("set", key, fc.nat()), command("get", key), command("delete", key), command("evict"), command("clear")];
const property = fc.property(fc.integer({ min: 1, max: 8 }), fc.commands(commands), (max, calls) =>
  fc.modelRun(() => ({ model: {}, real: new LRU(max) }), calls),
);
`;

/** Writes a project of small classes, each of which imports the barrel that exports them all. Gives its folder. */
function writeBarrel(classes) {
  const root = path.join(folder, `barrel-${classes}`);
  const names = Array.from({ length: classes }, (_, index) => `Stack${index}`);
  const write = (file, text) => fs.writeFileSync(path.join(root, file), text);
  fs.mkdirSync(root);
  write("limit.ts", "export const LIMIT = 1000;\n");
  write("index.ts", ["limit", ...names].map((name) => `export * from "./${name}.js";\n`).join(""));
  for (const name of names)
    write(
      `${name}.ts`,
      `import { LIMIT } from "./index.js";\n${stack(name, "isFull() { return this.size >= LIMIT; }")}`,
    );
  return root;
}

/** The seconds that exploring such a project takes, with so few calls that the time is all preparation. */
async function timeBarrel(cli, classes) {
  const { report, seconds } = await command.exploreAsJson(cli, writeBarrel(classes), ["--calls", "100"]);
  const explored = report.subjects.filter(({ calls }) => calls > 0).length;
  if (explored !== classes) throw new Error(`Only ${explored} of ${classes} classes behind the barrel were explored.`);
  return seconds;
}

/** The README's first example, without the call that breaks it. */
function readmeExample() {
  const readme = fs.readFileSync(path.join(checkout, "README.md"), "utf8");
  return /```ts\n([^]*?)\n.*\n```/.exec(readme)[1];
}

const numberIn = (text, pattern) => Number(pattern.exec(text)[1].replaceAll(",", ""));

function withFastCheck(seed) {
  const counting = `let calls = 0, found;
    const counted = (cache) => { const sound = linked(cache); calls++; if (!sound) found ??= calls; return sound; };`;
  return runModule(`${COMMANDS.replace("!linked(", "!counted(")}${VALIDATOR}${counting}
    const { counterexample } = fc.check(property, { seed: ${seed}, numRuns: 100000 });
    console.log(JSON.stringify({ calls: found, lines: 1 + String(counterexample[1]).replace(/ .*/, "").split("),").length }));`);
}

export async function printExploring(args) {
  const { cli } = parseArgs({ args, options: { cli: command.CLI_OPTION } }).values;
  const explore = (...args) => command.explore(cli, folder, args);
  fs.writeFileSync(path.join(folder, "graph.ts"), readmeExample());
  const lru = fs.readFileSync(installed("tiny-lru-broken/dist/tiny-lru.js"), "utf8");
  fs.writeFileSync(path.join(folder, "plain-lru.js"), lru);
  fs.writeFileSync(path.join(folder, "lru.js"), lru.replace("class LRU", `${TAG}$&`) + VALIDATOR);
  fs.writeFileSync(path.join(folder, "stacks.ts"), stack("One") + stack("Two"));
  fs.symlinkSync(installed("fast-check"), path.join(folder, "node_modules/fast-check"), "junction");

  const stacks = (calls, ...args) => explore("stacks.ts", "--time", "600", "--calls", `${calls}`, ...args);
  const [short, long, both] = [
    await stacks(500_000, "--only", "One"),
    await stacks(2_000_000, "--only", "One"),
    await stacks(2_000_000),
  ];
  const ours = [];
  for (const seed of SEEDS) ours.push(await explore("lru.js", "--seed", `${seed}`));
  const example = [];
  for (const seed of SEEDS) example.push(await explore("graph.ts", "--seed", `${seed}`));
  if (example.some(({ status }) => status !== 1)) throw new Error("The README's example gave no finding.");
  const [few, many] = [await timeBarrel(cli, 20), await timeBarrel(cli, 200)];
  const theirs = SEEDS.map(withFastCheck);

  const range = (numbers) =>
    `${whole(median(numbers))} (${whole(Math.min(...numbers))} to ${whole(Math.max(...numbers))})`;
  const rows = [
    ["`explore`", "figure"],
    ["---", "---"],
    ["calls a second on a small class, start-up included", whole(2_000_000 / long.seconds)],
    ["from the start of the command to tiny-lru's finding", `${median(ours.map(({ first }) => first)).toFixed(1)} s`],
    ["the README's example, from start to end", `${median(example.map(({ seconds }) => seconds)).toFixed(2)} s`],
    [
      "time for 200 classes behind a barrel against 20",
      `${(many / few).toFixed(1)}× (${many.toFixed(1)} s, ${few.toFixed(1)} s)`,
    ],
    ["peak memory for 500,000 calls, and for 2,000,000", `${whole(short.memory)} MB, ${whole(long.memory)} MB`],
    [
      `time for two subjects against one, on ${os.availableParallelism()} cores`,
      `${(both.seconds / long.seconds).toFixed(2)}×`,
    ],
    [],
    ["tiny-lru 11.2.0, median and range of five seeds", "`explore`", "fast-check's `commands`"],
    ["---", "---", "---"],
    [
      "calls until found",
      range(ours.map(({ output }) => numberIn(output, /found after ([\d,]+)/))),
      range(theirs.map(({ calls }) => calls)),
    ],
    [
      "lines after shrinking",
      range(ours.map(({ output }) => linesOf(/(^ {4}\S.*\n)+/m.exec(output)[0]))),
      range(theirs.map(({ lines }) => lines)),
    ],
    [`lines written, besides the validator's ${linesOf(VALIDATOR)}`, linesOf(TAG), linesOf(COMMANDS)],
  ];
  console.log(`\n${rows.map((cells) => (cells.length > 0 ? `| ${cells.join(" | ")} |` : "")).join("\n")}`);
}

if (process.argv[1] === import.meta.filename) await printExploring(process.argv.slice(2));
