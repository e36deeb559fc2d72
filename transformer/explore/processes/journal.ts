import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Program, Step } from "../program/program.js";
import type { JournalHead } from "./wire.js";

/** The file in which a child notes the steps of its present run. It has no name, so nothing can leave it behind. */
export interface JournalFile {
  descriptor: number;
  read(): string;
  /** Gives the last run, as far as it got. */
  close(): { program: Program; head: JournalHead | undefined };
}

export function openJournal(): JournalFile {
  const file = path.join(os.tmpdir(), `validated-by-${crypto.randomUUID()}`);
  const descriptor = fs.openSync(file, "wx+", 0o600);
  fs.unlinkSync(file);
  const read = (): string => {
    const bytes = Buffer.alloc(fs.fstatSync(descriptor).size + 1);
    fs.readSync(descriptor, bytes, 0, bytes.length - 1, 0);
    return bytes.toString("utf8", 0, bytes.indexOf(0));
  };
  return {
    descriptor,
    read,
    close() {
      const [first, ...rest] = read().split("\n").slice(0, -1);
      fs.closeSync(descriptor);
      const head = first === undefined ? undefined : (JSON.parse(first) as JournalHead);
      return { head, program: { seed: 1, ...head?.setting, steps: rest.map((line) => JSON.parse(line) as Step) } };
    },
  };
}
