// Runs `validated-by explore` from any build, and measures it.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** The option that names the build to measure, for `parseArgs`. */
export const CLI_OPTION = {
  type: "string",
  default: path.resolve(import.meta.dirname, "../../dist/esm/transformer/cli/main.js"),
};

/** The peak memory of a process and of those that it started, in megabytes. Only Linux tells it. */
function peakMemory(id) {
  try {
    const children = fs.readFileSync(`/proc/${id}/task/${id}/children`, "utf8").split(" ").filter(Boolean);
    const own = /VmHWM:\s+(\d+)/.exec(fs.readFileSync(`/proc/${id}/status`, "utf8"))[1] / 1024;
    return children.reduce((sum, child) => sum + peakMemory(child), own);
  } catch {
    return 0;
  }
}

/**
 * Runs the command in a folder. Gives its output and status, the seconds until it printed anything (`first`) and until
 * it ended, and its memory.
 */
export function explore(cli, cwd, args) {
  if (!fs.existsSync(cli)) throw new Error(`There is no build at ${cli}.`);
  const started = performance.now();
  const seconds = () => (performance.now() - started) / 1000;
  const child = spawn(process.execPath, [path.resolve(cli), "explore", ...args], { cwd, env: { NO_COLOR: "1" } });
  const result = { output: "", errors: "", first: undefined, memory: 0 };
  const sampler = setInterval(() => (result.memory = Math.max(result.memory, peakMemory(child.pid))), 100);
  child.stderr.setEncoding("utf8").on("data", (text) => (result.errors += text));
  child.stdout.setEncoding("utf8").on("data", (text) => {
    result.first ??= seconds();
    result.output += text;
  });
  return new Promise((resolve) =>
    child.on("close", (status) => {
      clearInterval(sampler);
      resolve({ ...result, status, seconds: seconds() });
    }),
  );
}

/** The same with `--json`, whose content is the `report`. A run that prints none is an error. */
export async function exploreAsJson(cli, cwd, args) {
  const run = await explore(cli, cwd, [...args, "--json"]);
  if (!run.output.startsWith("{"))
    throw new Error(`explore ${args.join(" ")} ended with status ${run.status}:\n${run.errors}${run.output}`);
  return { ...run, report: JSON.parse(run.output) };
}
