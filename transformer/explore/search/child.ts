// The entry of a child process, which is the only place where the user's code runs.
import { endsRun } from "../judge/judge.js";
import { createJournal, receive, send } from "../processes/channel.js";
import { installProbe } from "../run/branches.js";
import { load } from "../run/load.js";
import { inheritedBy } from "../run/reflect.js";
import { Runner } from "../run/runner.js";
import { installWorld } from "../run/world.js";
import { search } from "./generate/search.js";
import type { Job, Message, Request } from "./protocol.js";

const tell: (message: Message) => void = send;

async function serve(): Promise<void> {
  const job = receive<Job>();
  const { subject } = job;
  const [world, branches] = [installWorld(job.allowIo), installProbe(job.branches)];
  // An ordinary throw is no finding, in the background as in a call.
  process.on("unhandledRejection", () => {}).on("uncaughtException", () => {});
  const loaded = await load(job, world);
  if (typeof loaded === "string") return tell({ refusal: loaded });
  const own = loaded.exports[subject.exports.findIndex(({ local }) => local === subject.name)];
  tell({ loaded: { inherited: subject.untypedParent ? inheritedBy(own) : [], makers: [...loaded.make.keys()] } });

  const journal = createJournal();
  const runner = new Runner(subject, loaded, world, branches, journal);
  process.on("unhandledRejection", (error) => runner.noteUnhandled(error));
  for (;;) {
    const request = receive<Exclude<Request, Job>>();
    if ("search" in request) await search(runner, journal, request.search, tell);
    else {
      const { program, worded, reloads = false } = request.replay;
      runner.reloads = reloads;
      tell({ replayed: await runner.replay(program, (step, outcome) => endsRun(subject, step, outcome), worded) });
    }
  }
}

serve().catch((error: unknown) => tell({ ownError: `${(error as Error | undefined)?.stack ?? error}` }));
