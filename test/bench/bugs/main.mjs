// `npm run bench -- bugs [OPTIONS] [SUBJECT...]` counts the published bugs that `explore` finds, and its false alarms.
// fixtures/bench/README.md has the options and the method.
import { parseArgs } from "node:util";
import { CLI_OPTION } from "../command.mjs";
import { createProject } from "./project.mjs";
import { printReproductions } from "./reproduce.mjs";
import { QUIET_OUTCOMES, score } from "./score.mjs";

const OPTIONS = {
  cli: CLI_OPTION,
  seed: { type: "string", default: "1,2,3" },
  calls: { type: "string", default: "20000" },
  wide: { type: "boolean" },
  aside: { type: "boolean" },
  async: { type: "boolean" },
  "no-overlap": { type: "boolean" },
  programs: { type: "boolean" },
  reproduce: { type: "boolean" },
};

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const heading = (...cells) => [console.log(), row(...cells), row(...cells.map(() => "---"))];
const count = (results, wanted) => results.filter(({ outcome }) => outcome === wanted).length;

/** A row for each subject that `isShown` on any seed. `runs` holds a list of results for each seed. */
function printOutcomes(title, seeds, runs, isShown) {
  const rows = runs[0].map(({ name }, index) => [name, runs.map((results) => results[index].outcome)]);
  const shown = rows.filter(([, outcomes]) => outcomes.some(isShown));
  if (shown.length > 0) heading(title, ...seeds);
  for (const [name, outcomes] of shown) row(name, ...outcomes.map((outcome) => (outcome === "clean" ? "-" : outcome)));
}

function printPrograms(title, results) {
  for (const { name, subject } of results) {
    if (subject.skipped) console.log(`\n${name} (${title}) was skipped: ${subject.skipped}`);
    for (const { kind = "doubt", message, steps } of [...subject.findings, ...subject.doubts])
      console.log(`\n${name} (${title}), ${kind}: ${message.split("\n")[0]}\n    ${steps.join("\n    ")}`);
  }
}

/** A row for each seed and one for all, with a column for each of the `outcomes`. */
function printTotals(title, seeds, runs, outcomes) {
  const total = (name, results) => row(name, results.length, ...outcomes.map((outcome) => count(results, outcome)));
  heading(title, "subjects", ...outcomes);
  runs.forEach((results, index) => total(seeds[index], results));
  total("all", runs.flat());
}

export async function printBugs(args) {
  const { values: options, positionals: names } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (options.aside && options.async) throw new Error("--aside and --async each choose a part, so give only one.");
  const project = createProject(["aside", "async"].find((part) => options[part]) ?? "open", names);
  if (options.reproduce) return printReproductions(project);

  // The limit on time is out of reach, so that a busy machine gives the same result.
  const budget = ["--calls", options.calls, "--time", "3600", ...(options.wide ? ["--wide"] : [])];
  if (options.async && !options["no-overlap"]) budget.push("--overlap");
  const seeds = options.seed.split(",");
  const runs = [];
  for (const seed of seeds) {
    const run = await score(project, { cli: options.cli, args: [...budget, "--seed", seed] });
    runs.push(run);
    if (!options.programs) continue;
    printPrograms(`broken, seed ${seed}`, run.bugs);
    printPrograms(`correct, seed ${seed}`, run.correct);
  }

  const titles = seeds.map((seed) => `seed ${seed}`);
  const [bugs, correct] = ["bugs", "correct"].map((group) => runs.map((run) => run[group]));
  printOutcomes("bug", titles, bugs, () => true);
  printOutcomes("correct subject that is not clean", titles, correct, (outcome) => outcome !== "clean");
  printTotals("bugs", titles, bugs, ["found", "other", ...QUIET_OUTCOMES]);
  printTotals("correct", titles, correct, ["finding", ...QUIET_OUTCOMES]);
}

if (process.argv[1] === import.meta.filename) await printBugs(process.argv.slice(2));
