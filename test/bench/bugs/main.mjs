// `npm run bench -- bugs [OPTIONS] [SUBJECT...]` counts the published bugs that `explore` finds, and its false alarms.
// fixtures/bench/README.md has the options and the method.
import { parseArgs } from "node:util";
import { CLI_OPTION } from "../command.mjs";
import { createProject } from "./project.mjs";
import { printReproductions } from "./reproduce.mjs";
import { score } from "./score.mjs";

const OPTIONS = {
  cli: CLI_OPTION,
  seed: { type: "string", default: "1,2,3" },
  calls: { type: "string", default: "20000" },
  wide: { type: "boolean" },
  aside: { type: "boolean" },
  programs: { type: "boolean" },
  reproduce: { type: "boolean" },
};

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const heading = (...cells) => [console.log(), row(...cells), row(...cells.map(() => "---"))];
const count = (results, ...outcomes) => results.filter(({ outcome }) => outcomes.includes(outcome)).length;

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

function printTotals(seeds, runs) {
  const total = (title, group, ...outcomes) => {
    const of = (results) => `${count(results, ...outcomes)} of ${results.length}`;
    row(title, ...runs.map((run) => of(run[group])), of(runs.flatMap((run) => run[group])));
  };
  heading("total", ...seeds, "all");
  total("bugs found", "bugs", "found");
  total("bugs with only a doubt", "bugs", "doubt");
  total("bugs called clean", "bugs", "clean");
  total("correct subjects with a finding", "correct", "finding");
  total("correct subjects with a doubt", "correct", "doubt");
  total("correct subjects otherwise unsure, or skipped", "correct", "unsure", "skipped");
}

export async function printBugs(args) {
  const { values: options, positionals: names } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const project = createProject(options.aside ? "aside" : "open", names);
  if (options.reproduce) return printReproductions(project);

  // The limit on time is out of reach, so that a busy machine gives the same result.
  const budget = ["--calls", options.calls, "--time", "3600", ...(options.wide ? ["--wide"] : [])];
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
  printTotals(titles, runs);
}

if (process.argv[1] === import.meta.filename) await printBugs(process.argv.slice(2));
