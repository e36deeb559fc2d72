import { DiagnosticError } from "../diagnostics/diagnostic.js";
import { type Command, PROJECT_FLAG } from "./command.js";
import { print } from "./terminal.js";

export const command: Command = {
  summary: "Call each class and function that has a contract, and print the calls that break it",
  usage: "validated-by explore [-p TSCONFIG] [OPTIONS] [PATH...]",
  options: {
    project: PROJECT_FLAG,
    only: { type: "string", value: "NAME,…", description: "Only these classes, functions, or members as in Cache.get" },
    skip: { type: "string", value: "NAME,…", description: "Not these" },
    seed: { type: "string", value: "N", description: "Which random calls to make (1)" },
    calls: { type: "string", value: "N", description: "The most calls for each subject (100000)" },
    time: { type: "string", value: "SECONDS", description: "The most time for each subject (10)" },
    wide: {
      type: "boolean",
      description: "Also try negative, fractional, huge and non-finite numbers, and odd strings",
    },
    overlap: { type: "boolean", description: "Start async calls before others have ended, to find races" },
    strict: { type: "boolean", description: "Exit with 2 if a subject is unsure or was not explored" },
    setup: {
      type: "string",
      value: "FILE",
      description: "A module to load first, whose export `make` has makers of values",
    },
    write: { type: "string", value: "DIR", description: "Write the findings as test files; none is overwritten" },
    "allow-io": { type: "boolean", description: "Let the code write files and start processes" },
    json: { type: "boolean", description: "Print JSON" },
  },
  positionals: true,
  notes: `This runs your code, in child processes that have limits on time and memory, a clean environment, and no right
to write files or start processes. That guards against accidents and is no sandbox: the code can read any
file, and on most versions of Node the network stays open.

The exit status is 0 if nothing was found, 1 for a finding, and 2 if nothing could be explored, if the
explorer itself failed, or with --strict if any subject is not clean.`,
  errorStatus: 2,
  async run(values, paths) {
    try {
      // Loaded only now, so that `--help` does not pay for the bundler.
      return await (await import("./explore/run.js")).run(values, paths);
    } catch (error) {
      if (error instanceof DiagnosticError) throw error;
      // Left to Node, it would exit with 1, which stands for a finding.
      print(`The explorer itself failed: ${(error as Error).stack ?? error}`, process.stderr);
      return 2;
    }
  },
};
