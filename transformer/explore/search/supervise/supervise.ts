// Runs a search in a child, and goes on in another whenever one dies.
import type { Report } from "../../report/report.js";
import { addTallies } from "../../report/tally.js";
import type { Candidate, Message, SearchRequest } from "../protocol.js";
import { afterDeath } from "./after-death.js";
import { LIMITS } from "./deaths.js";
import { type Launcher, ask, launch } from "./session.js";

/** Is told the calls so far, and whether anything has failed. */
export type Progress = (calls: number, failing: boolean) => void;

/** Gives the failures that are still to be confirmed. All else goes into `report`, and into `request` what to avoid. */
export async function supervise(
  launcher: Launcher,
  request: SearchRequest,
  report: Report,
  progress: Progress,
): Promise<Candidate[]> {
  const { signal } = launcher;
  const { calls, seconds } = request;
  const candidates = new Map<string, Candidate>();
  let started: number | undefined;

  for (let goesOn = true; goesOn && request.calls > 0 && request.seconds > 0 && !signal.aborted;) {
    const child = await launch(launcher);
    if (typeof child === "string") {
      if (started === undefined && !signal.aborted)
        report.skipped = `${child}. Mend that, or prepare what it needs in a --setup module.`;
      break;
    }
    started ??= performance.now();
    report.makers = child.makers;
    const before = report.tally;
    const take = (message: Message): true | undefined => {
      if ("candidate" in message) {
        const { failure, foundAfter } = message.candidate;
        const known = candidates.get(failure.signature);
        // A new child does not know what the last one found, and must not put a doubt in place of a finding.
        if (!failure.doubt || !known || known.failure.doubt)
          candidates.set(failure.signature, {
            ...message.candidate,
            foundAfter: known?.foundAfter ?? before.calls + foundAfter,
          });
      } else if ("tally" in message) report.tally = addTallies(before, message.tally);
      const isFailing = report.findings.length > 0 || [...candidates.values()].some(({ failure }) => !failure.doubt);
      progress(report.tally.calls, isFailing);
      return ("tally" in message && message.done) || undefined;
    };
    const reply = await ask(child, { search: request }, LIMITS.search, take);
    await child.stop();

    const death = "death" in reply && !signal.aborted ? reply.death : undefined;
    if (death?.head?.noted === false) {
      // The same search again, which this time says in which step it dies.
      request.notedFrom = death.head.run;
      report.tally = before;
      continue;
    }
    goesOn = !!death && (await afterDeath(launcher, report, request, before, death));
    report.seconds = (performance.now() - started) / 1000;
    request.calls = calls - report.tally.calls;
    request.seconds = seconds - report.seconds;
  }
  return [...candidates.values()];
}
