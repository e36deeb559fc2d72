import { error } from "./entry.js";

export const exploreProblems = {
  unknownSubject: error("VB5001", (name: string, nearest: string | undefined) => [
    `"${name}" is no class or function with a contract in these files, and no public member of one.`,
    nearest
      ? `Did you mean "${nearest}"?`
      : 'Run "validated-by list" to see the names. A member is written as in Cache.clear.',
  ]),
  unwritableTest: error("VB5002", (reason: string) => [
    `This test cannot be written: ${reason}.`,
    "Give --write a folder that you may write to.",
  ]),
};
