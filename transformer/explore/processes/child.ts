// The command's hold on one child process: it asks, and gets an answer or the story of the child's end.
import type { ChildProcess } from "node:child_process";
import type { Duplex } from "node:stream";
import type { Program } from "../program.js";
import { CHANNEL, type Job, type JournalHead, type Message, type Request, decode, encode } from "../protocol.js";
import { type JournalFile, openJournal } from "./journal.js";
import { MEMORY_MB, kill, startChild, usageOf } from "./start.js";

/** A child that ended, or had to be ended, in the last step of `program`. */
export interface Death {
  kind: "hang" | "crash";
  /** It completes a sentence that starts with the call. */
  cause: string;
  /** The status, if the code asked to exit. */
  exitCode?: number;
  program: Program;
  head: JournalHead | undefined;
}

export class Child {
  readonly #process: ChildProcess;
  readonly #journal: JournalFile = openJournal();
  readonly #ended: Promise<Death>;
  #listener: (message: Message) => void = () => {};
  #verdict: Pick<Death, "kind" | "cause"> | undefined;
  alive = true;

  /** When `signal` aborts, the child is ended. */
  constructor(job: Job, signal: AbortSignal) {
    const child = (this.#process = startChild(job.allowIo, this.#journal.descriptor));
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
        resolve({ ...(this.#verdict ?? crash(exitCode, killer, errors)), ...this.#journal.close() });
      };
      child.on("close", end).on("error", (error) => {
        this.#verdict = { kind: "crash", cause: `could not be started: ${error.message}` };
        end(null, null);
      });
    });
  }

  get #channel(): Duplex {
    return this.#process.stdio[CHANNEL] as Duplex;
  }

  /** Sends a request, and passes each message to `take` until that gives an answer. A step may take `limit` seconds. */
  async ask<Answer>(
    request: Job | Request,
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
    const watchdog = this.#watch(limit);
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

  #watch(limit: number): NodeJS.Timeout {
    const mark = () => ({ text: this.#journal.read(), time: performance.now(), cpu: usageOf(this.#process)?.seconds });
    let last = mark();
    return setInterval(() => {
      if (!this.alive || this.#verdict) return;
      const now = mark();
      if (now.text !== last.text) last = now;
      const stalled = (now.time - last.time) / 1000;
      // On a busy machine the child may only be waiting for its turn.
      const hasRun = now.cpu === undefined || now.cpu - last.cpu! >= limit / 2 || stalled >= Math.max(limit * 4, 3);
      if ((usageOf(this.#process)?.megabytes ?? 0) > MEMORY_MB * 2)
        this.#verdict = { kind: "crash", cause: OUT_OF_MEMORY };
      else if (stalled >= limit && hasRun)
        this.#verdict = { kind: "hang", cause: `did not return within ${limit} seconds` };
      if (this.#verdict) kill(this.#process);
    }, 25);
  }
}

const OUT_OF_MEMORY = `ran out of memory (the limit is ${MEMORY_MB} MB)`;

function crash(
  exitCode: number | null,
  killer: string | null,
  errors: string,
): Pick<Death, "kind" | "cause" | "exitCode"> {
  if (/out of memory|invalid size error|invalid array length|Allocation failed/i.test(errors))
    return { kind: "crash", cause: OUT_OF_MEMORY };
  if (exitCode === null) return { kind: "crash", cause: `ended the process with ${killer}` };
  return { kind: "crash", cause: `ended the process with status ${exitCode}`, exitCode };
}
