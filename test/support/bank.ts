// The program that every host builds, and what it prints when all is well.
import path from "node:path";
import { expect } from "vitest";
import { readTree } from "./project.ts";
import { checkout } from "./sandbox.ts";

/** The files of a folder in fixtures/, as those of a project's `into` folder. */
export function fixture(name: string, into = "src", edit = (text: string) => text) {
  const files = Object.entries(readTree(path.join(checkout, "fixtures", name)));
  return Object.fromEntries(files.map(([file, text]) => [path.join(into, file), edit(text)]));
}

export const bank = (edit?: (text: string) => string) => fixture("hosts/bank", "src", edit);

/** The bank, with a validator's name misspelt at 8:25. */
export const misspeltBank = () => bank((text) => text.replace("{@link solvent}", "{@link solvnet}"));

/** The bank, with a tag misspelt at 8:5, which is a warning. */
export const nearMissBank = () => bank((text) => text.replace("@validatedBy", "@validateBy"));

export const VIOLATION = "Account.withdraw() broke solvent: overdrawn";

export function expectChecked(output: string) {
  expect(output).toContain(VIOLATION);
  expect(output).toContain("lend: passed");
}

export function expectPlain(output: string) {
  expect(output).toContain("withdraw: passed");
}

/** The guilty call is in the violation's stack, and an error from a line with inserted text has its own place. */
export function expectPlaces(output: string, { columns = true } = {}) {
  const [violation, thrown] = output.slice(output.indexOf("withdraw: ")).split("close: ");
  expect(violation).toMatch(/src\/main\.ts:14:\d+/);
  expect(thrown).toMatch(columns ? /src\/account\.ts:16:(20|26|30)\b/ : /src\/account\.ts:16:/);
}
