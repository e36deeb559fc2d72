// The entry of a child process, which is the only place where the user's code runs.
import type { Job, Request } from "../protocol.js";
import { search } from "../search/search.js";
import { createJournal, receive, send } from "./channel.js";
import { load } from "./load.js";
import { inheritedBy } from "./reflect.js";
import { Runner } from "./runner.js";
import { installWorld } from "./world.js";

async function serve(): Promise<void> {
  const job = receive<Job>();
  const world = installWorld(job.allowIo);
  // An ordinary throw is no finding, in the background as in a call.
  process.on("unhandledRejection", () => {}).on("uncaughtException", () => {});
  const loaded = await load(job, world);
  if (typeof loaded === "string") return send({ problem: loaded });
  const { untypedParent, exports, name } = job.subject;
  send({ loaded: untypedParent ? inheritedBy(loaded.exports[exports.findIndex(({ local }) => local === name)]) : [] });

  // No stack is ever shown, and they are most of the cost of a throw.
  Error.stackTraceLimit = 0;
  const runner = new Runner(job.subject, loaded, world, createJournal());
  for (;;) {
    const request = receive<Request>();
    if ("search" in request) await search(runner, request.search, send);
    else send({ replayed: await runner.replay(request.replay, request.worded) });
  }
}

serve().catch((error: unknown) => send({ problem: `The explorer itself failed: ${(error as Error).stack ?? error}` }));
