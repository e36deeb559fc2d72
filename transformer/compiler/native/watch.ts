import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Api, Native } from "./api.js";
import { buildWithNative } from "./build.js";
import { readSolution } from "./configs.js";

/** Polls, because only the compiler can say whether a new file, in any new folder, belongs to the project. */
export async function watchWithNative(native: Native, configFile: string, colour: boolean): Promise<never> {
  const api = new native.API({ cwd: process.cwd() });
  const inputs = new Set([configFile]);
  say("Starting compilation in watch mode...");
  for (;;) {
    // Taken before the build, so that a file saved during it causes another.
    const before = survey(api, configFile, inputs);
    const started = Date.now();
    try {
      const { errors } = buildWithNative(native, configFile, colour, inputs);
      say(`Found ${errors} error${errors === 1 ? "" : "s"}. Watching for file changes.`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
      say("A file was removed during the build. Watching for file changes.");
    }
    // The build may have found more inputs.
    for (const [file, time] of survey(api, configFile, inputs))
      if (!before.has(file) && time < started) before.set(file, time);

    for (let changed = false, cost = 0; !changed;) {
      await sleep(Math.max(200, cost * 10));
      const start = performance.now();
      const now = survey(api, configFile, inputs);
      changed = now.size !== before.size || [...now].some(([file, time]) => before.get(file) !== time);
      cost = performance.now() - start;
    }
    say("File change detected. Starting incremental compilation...");
  }
}

/** When each input last changed. A missing one has 0. */
function survey(api: Api, configFile: string, inputs: Set<string>): Map<string, number> {
  const { projects, missing } = readSolution(api, configFile);
  const roots = [...projects].flatMap(([file, { fileNames }]) => [file, ...fileNames]);
  const files = [...inputs, ...roots, ...missing];
  return new Map(files.map((file) => [file, fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0]));
}

function say(message: string): void {
  process.stdout.write(`${new Date().toLocaleTimeString()} - ${message}\n\n`);
}
