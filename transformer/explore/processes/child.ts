// The command's hold on one child process: it asks, and gets an answer or else how the child ended.
import type { ChildProcess } from "node:child_process";
import type { Duplex } from "node:stream";
import type { Program } from "../program/program.js";
import { type JournalFile, openJournal } from "./journal.js";
import { type Start, kill, startChild } from "./start.js";
import { type Ending, crash, watch } from "./watchdog.js";
import { CHANNEL, type JournalHead, decode, encode } from "./wire.js";

/** A child that ended, or had to be ended, in the last step of `program`. */
export interface Death extends Ending {
  program: Program;
  head: JournalHead | undefined;
}

export class Child<Request, Message> {
  readonly #process: ChildProcess;
  readonly #journal: JournalFile = openJournal();
  readonly #ended: Promise<Death>;
  #listener: (message: Message) => void = () => {};
  #ending: Ending | undefined;
  alive = true;

  /** When `signal` aborts, the child is ended. */
  constructor(start: Start, signal: AbortSignal) {
    const child = (this.#process = startChild(start, this.#journal.descriptor));
    let [unread, errors] = ["", ""];
    child.stderr!.setEncoding("utf8").on("data", (text: string) => (errors = (errors + text).slice(-20_000)));
    this.#channel.setEncoding("latin1").on("data", (text: string) => {
      const lines = (unread + text).split("\n");
      unread = lines.pop()!;
      for (const line of lines) this.#listener(decode(line));
    });
    // A write fails only if the child has ended, which is told below.
    this.#channel.on("error", () => {});

    const stop = (): void => kill(child);
    process.on("exit", stop);
    signal.addEventListener("abort", stop);
    if (signal.aborted) stop();
    // What it started may still hold the pipes open.
    child.on("exit", stop);
    this.#ended = new Promise((resolve) => {
      const end = (exitCode: number | null, killer: string | null): void => {
        if (!this.alive) return;
        this.alive = false;
        process.off("exit", stop);
        signal.removeEventListener("abort", stop);
        resolve({ ...(this.#ending ?? crash(exitCode, killer, errors)), ...this.#journal.close() });
      };
      child.on("close", end).on("error", (error) => {
        this.#ending = { kind: "crash", cause: `could not be started: ${error.message}` };
        end(null, null);
      });
    });
  }

  get #channel(): Duplex {
    return this.#process.stdio[CHANNEL] as Duplex;
  }

  /** Sends a request, and passes each message to `take` until that gives an answer. A step may take `limit` seconds. */
  async ask<Answer>(
    request: Request,
    limit: number,
    take: (message: Message) => Answer | undefined,
  ): Promise<{ answer: Answer } | { death: Death }> {
    const answered = new Promise<Answer>((resolve) => {
      this.#listener = (message) => {
        const answer = take(message);
        if (answer !== undefined) resolve(answer);
      };
    });
    this.#channel.write(encode(request));
    const watchdog = watch(this.#process, this.#journal, limit, (ending) => {
      this.#ending ??= ending;
      kill(this.#process);
    });
    try {
      return await Promise.race([answered.then((answer) => ({ answer })), this.#ended.then((death) => ({ death }))]);
    } finally {
      clearInterval(watchdog);
    }
  }

  async stop(): Promise<void> {
    if (this.alive) kill(this.#process);
    await this.#ended;
  }
}
