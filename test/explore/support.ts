import fs from "node:fs";
import path from "node:path";
import { checkout } from "../support/sandbox.ts";

/** The named files of fixtures/explore, as a project's `src`. */
export const fixtures = (...names: string[]) =>
  Object.fromEntries(
    names.map((name) => [`src/${name}`, fs.readFileSync(path.join(checkout, "fixtures/explore", name), "utf8")]),
  );

/** Runs the command with a budget of calls alone, so that a busy machine gives the same result. */
export async function explore(project, args: string, env = {}, command = "validated-by") {
  const { status, output } = await project.run(`${command} explore --json --time 200 ${args}`, env);
  if (!output.startsWith("{")) throw new Error(output);
  const json = JSON.parse(output);
  const subjects = Object.fromEntries(json.subjects.map((subject) => [subject.name, subject]));
  /** For each subject, its findings, each as one line. */
  const programs = Object.fromEntries(
    json.subjects.map(({ name, findings }) => [name, findings.map(({ steps }) => steps.join(" "))]),
  );
  const guilty = Object.fromEntries(
    json.subjects.map(({ name, findings }) => [name, findings.map(({ member }) => member).join()]),
  );
  return { status, json, subjects, programs, guilty };
}

/** The command lines of the processes that have `folder` as their working directory. Only Linux can tell. */
export function processesIn(folder: string) {
  return (fs.existsSync("/proc/self") ? fs.readdirSync("/proc") : []).flatMap((pid) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/cwd`) === folder ? fs.readFileSync(`/proc/${pid}/cmdline`, "utf8") : [];
    } catch {
      // It is no process, or it has just ended.
      return [];
    }
  });
}
