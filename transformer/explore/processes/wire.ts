// How the command and a child process talk. Each message is one line.
import v8 from "node:v8";
import type { Program } from "../program/program.js";

/** The file descriptors of a child: a pipe for messages, and the file in which it notes each step before it runs. */
export const [CHANNEL, JOURNAL] = [3, 4];

/** Where a search stands. */
export interface Position {
  run: number;
  calls: number;
  /** Whether the run's steps are noted. */
  noted: boolean;
}

/** The first line of the journal. The steps of the run follow, a line each, and then a zero byte. */
export interface JournalHead extends Position {
  /** It tells one run from the next, though they may have the same steps. */
  serial: number;
  setting: Omit<Program, "steps">;
}

export const encode = (message: unknown): string => `${v8.serialize(message).toString("base64")}\n`;
export const decode = <Expected>(line: string): Expected => v8.deserialize(Buffer.from(line, "base64")) as Expected;
