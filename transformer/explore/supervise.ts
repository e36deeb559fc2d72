// Runs a search in a child, and goes on in another whenever one dies.
import { afterDeath } from "./findings/after-death.js";
import { LIMITS } from "./findings/deaths.js";
import type { Report } from "./findings/finding.js";
import { type Launcher, launch } from "./processes/session.js";
import { type Candidate, type Message, type SearchRequest, signatureOf } from "./protocol.js";
import { addTallies } from "./tally.js";

/** Is told the calls so far, and whether anything has failed. */
export type Progress = (calls: number, failing: boolean) => void;

/** Gives the violations, which are still to be confirmed. All else goes into `report`, and into `request` what to avoid. */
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
    const before = report.tally;
    const take = (message: Message): true | undefined => {
      if ("candidate" in message) {
        const signature = signatureOf(message.candidate.shrunk.violation!);
        const foundAfter = candidates.get(signature)?.foundAfter ?? before.calls + message.candidate.foundAfter;
        candidates.set(signature, { ...message.candidate, foundAfter });
      } else if ("tally" in message) report.tally = addTallies(before, message.tally);
      else if ("problem" in message) report.notes.push(message.problem);
      progress(report.tally.calls, candidates.size + report.findings.length > 0);
      return "problem" in message || ("tally" in message && message.done) || undefined;
    };
    const reply = await child.ask({ search: request }, LIMITS.search, take);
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
