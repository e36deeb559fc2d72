import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import type { Settings } from "../../explore/explore.js";
import type { Workspace } from "../../explore/subject/workspace.js";
import { readOrExplain } from "../../files/read-or-explain.js";
import type { Values } from "../command.js";

export type Flags = Omit<Settings, keyof Workspace | "signal" | "progress">;

export const COMMAND = "validated-by explore";

export function readFlags(values: Values): Flags {
  const number = (flag: string, fallback: number, expected: string, accepts: (value: number) => boolean): number => {
    const text = values[flag] as string | undefined;
    const value = text === undefined ? fallback : Number(text.replace(/(?<=\d)[_,](?=\d{3})/g, "").trim() || NaN);
    if (accepts(value)) return value;
    const message = `The option --${flag} needs ${expected}, and "${text}" is none.`;
    throw new DiagnosticError([diagnose(topOf(COMMAND), "wrongUsage", message, undefined, COMMAND)]);
  };
  const names = (flag: string): string[] =>
    ((values[flag] as string | undefined) ?? "").split(/[\s,]+/).filter(Boolean);
  const setup = values.setup === undefined ? undefined : path.resolve(values.setup as string);
  if (setup) readOrExplain(setup, () => fs.readFileSync(setup));
  return {
    seed: number("seed", 1, "a whole number", Number.isSafeInteger),
    calls: number("calls", 100_000, "a whole number above 0", (value) => Number.isSafeInteger(value) && value > 0),
    seconds: number("time", 10, "a number of seconds above 0", (value) => Number.isFinite(value) && value > 0),
    wide: !!values.wide,
    overlap: !!values.overlap,
    allowIo: !!values["allow-io"],
    only: names("only"),
    skip: names("skip"),
    setup,
  };
}
