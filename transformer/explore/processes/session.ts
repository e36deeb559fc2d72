// A child with the subject loaded, and the replay of a program in one.
import type { Program } from "../program.js";
import type { Inherited, Job, Replay } from "../protocol.js";
import { Child, type Death } from "./child.js";

/** Starts children for one subject. */
export interface Launcher {
  job: Job;
  signal: AbortSignal;
  /** The seconds that the user's modules may take to load. */
  loadLimit: number;
}

export type Loaded = Child & { inherited: Inherited[] };

/** Gives the reason instead, if the subject's module cannot be loaded. */
export async function launch({ job, signal, loadLimit }: Launcher): Promise<Loaded | string> {
  const child = new Child(job, signal);
  const reply = await child.ask(job, loadLimit, (message) => message);
  if ("answer" in reply && "loaded" in reply.answer) return Object.assign(child, { inherited: reply.answer.loaded });
  await child.stop();
  if ("death" in reply) return `Importing its module ${reply.death.cause.replace("return", "end")}`;
  return "problem" in reply.answer ? reply.answer.problem : "Its module did not load";
}

export async function replayIn(child: Child, program: Program, limit: number, worded = false): Promise<Replay | Death> {
  const reply = await child.ask({ replay: program, worded }, limit, (message) =>
    "replayed" in message ? message.replayed : undefined,
  );
  return "death" in reply ? reply.death : reply.answer;
}

/** Gives `undefined` if the module no longer loads. */
export async function withFreshChild<Result>(
  launcher: Launcher,
  use: (child: Loaded) => Promise<Result>,
): Promise<Result | undefined> {
  const child = await launch(launcher);
  if (typeof child === "string") return undefined;
  try {
    return await use(child);
  } finally {
    await child.stop();
  }
}

export const isDeath = (ending: Replay | Death | undefined): ending is Death => !!ending && "cause" in ending;
