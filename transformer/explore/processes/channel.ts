// A child's links to the command. They are synchronous, so that they work whatever the user's code does to the event loop.
import fs from "node:fs";
import type { Journal } from "../run/runner.js";
import { CHANNEL, JOURNAL, type JournalHead, type Position, decode, encode } from "./wire.js";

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

export function send(message: unknown): void {
  const bytes = Buffer.from(encode(message), "latin1");
  for (let sent = 0; sent < bytes.length;) sent += writeSync(CHANNEL, bytes, sent);
}

export interface SearchJournal extends Journal {
  /** Where the search stands, for the next `begin`. */
  position: Position;
}

export function createJournal(): SearchJournal {
  let [serial, offset] = [0, 0];
  // The next line replaces the zero byte.
  const write = (line: object): unknown => (offset += writeSync(JOURNAL, `${stringify(line)}\n\0`, offset) - 1);
  const journal: SearchJournal = {
    position: { run: 0, calls: 0, noted: true },
    begin(setting) {
      offset = 0;
      write({ serial: ++serial, setting, ...journal.position } satisfies JournalHead);
    },
    note: (step) => void (journal.position.noted && write(step)),
  };
  return journal;
}
