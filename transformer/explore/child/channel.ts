// A child's links to the command. They are synchronous, so that they work whatever the user's code does to the event loop.
import fs from "node:fs";
import type { Step } from "../program.js";
import { CHANNEL, JOURNAL, type JournalHead, type Message, decode, encode } from "../protocol.js";

// Taken before the user's code can replace them.
const { readSync, writeSync } = fs;
const { stringify } = JSON;
const exit = process.exit.bind(process);

/** Waits for the next message. When the command has gone, the process ends. */
export function receive<Expected>(): Expected {
  const chunk = Buffer.allocUnsafe(1 << 16);
  let line = "";
  while (!line.endsWith("\n")) {
    const length = readSync(CHANNEL, chunk);
    if (length === 0) exit(0);
    line += chunk.toString("latin1", 0, length);
  }
  return decode(line);
}

export function send(message: Message): void {
  const bytes = Buffer.from(encode(message), "latin1");
  for (let sent = 0; sent < bytes.length;) sent += writeSync(CHANNEL, bytes, sent);
}

/** Each step is written down before it runs. If it never returns or it ends the process, the command reads which. */
export interface Journal {
  /** Where the search stands, for the next `begin`. */
  progress: Pick<JournalHead, "run" | "calls" | "noted">;
  begin(seed: number): void;
  note(step: Step): void;
}

export function createJournal(): Journal {
  let [serial, position, head] = [0, 0, ""];
  const journal: Journal = {
    progress: { run: 0, calls: 0, noted: true },
    begin(seed) {
      head = `${stringify({ serial: ++serial, seed, ...journal.progress } satisfies JournalHead)}\n`;
      position = 0;
      if (!journal.progress.noted) writeSync(JOURNAL, `${head}\0`, 0);
    },
    note(step) {
      if (!journal.progress.noted) return;
      // The next line replaces the zero byte.
      position += writeSync(JOURNAL, `${head}${stringify(step)}\n\0`, position) - 1;
      head = "";
    },
  };
  return journal;
}
