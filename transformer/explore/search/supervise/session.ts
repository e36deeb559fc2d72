// A child with the subject loaded, and the replay of a program in one.
import path from "node:path";
import { Child, type Death } from "../../processes/child.js";
import type { Trace } from "../../program/trace.js";
import type { Job, Message, ReplayRequest, Request } from "../protocol.js";

/** The CommonJS build, which starts in half the time. */
const MAIN = path.join(import.meta.dirname, "../../../../../cjs/transformer/explore/search/child.js");

/** Starts children for one subject. */
export interface Launcher {
  job: Job;
  signal: AbortSignal;
  /** The seconds that the user's modules may take to load. */
  loadLimit: number;
  /** The time zone in which to load them, if it is not the user's. */
  zone?: string;
}

export type Session = Child<Request, Message> & Extract<Message, { loaded: object }>["loaded"];

/** An error in the explorer itself, which a child has met. */
export class OwnError extends Error {
  constructor(stack: string) {
    super(stack.split("\n", 1)[0]);
    this.stack = stack;
  }
}

/** Sends a request, and passes each message to `take` until that gives an answer. A step may take `limit` seconds. */
export async function ask<Answer>(
  child: Child<Request, Message>,
  request: Request,
  limit: number,
  take: (message: Message) => Answer | undefined,
): Promise<{ answer: Answer } | { death: Death }> {
  const reply = await child.ask(request, limit, (message) =>
    "ownError" in message ? new OwnError(message.ownError) : take(message),
  );
  if (!("answer" in reply && reply.answer instanceof OwnError)) return reply as { answer: Answer } | { death: Death };
  await child.stop();
  throw reply.answer;
}

/** Gives the reason instead, if the subject's module cannot be loaded. */
export async function launch({ job, signal, loadLimit, zone }: Launcher): Promise<Session | string> {
  const child = new Child<Request, Message>({ main: MAIN, allowIo: job.allowIo, zone }, signal);
  const reply = await ask(child, job, loadLimit, (message) => message);
  if ("answer" in reply && "loaded" in reply.answer) return Object.assign(child, reply.answer.loaded);
  await child.stop();
  if ("death" in reply) return `Importing its module ${reply.death.cause.replace("return", "end")}`;
  return "refusal" in reply.answer ? reply.answer.refusal : "Its module did not load";
}

export async function replayIn(child: Session, replay: ReplayRequest, limit: number): Promise<Trace | Death> {
  const reply = await ask(child, { replay }, limit, (message) =>
    "replayed" in message ? message.replayed : undefined,
  );
  return "death" in reply ? reply.death : reply.answer;
}

/** Gives `undefined` if the module no longer loads. */
export async function withFreshChild<Result>(
  launcher: Launcher,
  use: (child: Session) => Promise<Result>,
): Promise<Result | undefined> {
  const child = await launch(launcher);
  if (typeof child === "string") return undefined;
  try {
    return await use(child);
  } finally {
    await child.stop();
  }
}

export const isDeath = (ending: Trace | Death | undefined): ending is Death => !!ending && "cause" in ending;
