// Explores one subject: search in a child, start another when that one dies, and confirm what was found.
import { LIMITS, confirmDeath, lastCall, memberOf } from "./findings/deaths.js";
import { type Report, callText } from "./findings/finding.js";
import { groupByBug, shareCode } from "./findings/group.js";
import { memberNotes, whySkipped } from "./findings/notes.js";
import { confirmViolation } from "./findings/violations.js";
import type { Death } from "./processes/child.js";
import { type Launcher, launch } from "./processes/session.js";
import { leavesOf } from "./program.js";
import { type Candidate, type SearchRequest, type Tally, signatureOf } from "./protocol.js";
import { addTallies, emptyTally } from "./tally.js";

/** A greater number may well make correct code slow, or make it fill the memory. */
const MODEST = 1000;

export type Budget = Pick<SearchRequest, "seed" | "calls" | "seconds" | "wide" | "without">;

/** `progress` is told the calls so far, and whether anything has failed. */
export async function exploreSubject(
  launcher: Launcher,
  budget: Budget,
  progress: (calls: number, failing: boolean) => void,
): Promise<Report> {
  const { subject } = launcher.job;
  const { name, file } = subject;
  const report: Report = {
    name,
    file,
    subject,
    skipped: undefined,
    tally: emptyTally(),
    seconds: 0,
    findings: [],
    notes: [],
  };
  const candidates = new Map<string, Candidate>();
  const request: SearchRequest = {
    ...budget,
    without: [...budget.without],
    firstRun: 0,
    notedFrom: Infinity,
    largest: Number.MAX_SAFE_INTEGER,
  };
  let started: number | undefined;

  for (let goesOn = true; goesOn && request.calls > 0 && request.seconds > 0 && !launcher.signal.aborted;) {
    const child = await launch(launcher);
    if (typeof child === "string") {
      if (started === undefined && !launcher.signal.aborted)
        report.skipped = `${child}. Mend that, or prepare what it needs in a --setup module.`;
      break;
    }
    started ??= performance.now();
    const before = report.tally;
    const reply = await child.ask({ search: request }, LIMITS.search, (message) => {
      if ("unloadable" in message) return (report.notes.push(message.unloadable), true);
      if ("candidate" in message) {
        const { candidate } = message;
        const signature = signatureOf(candidate.shrunk.violation!);
        candidates.set(signature, {
          ...candidate,
          foundAfter: candidates.get(signature)?.foundAfter ?? before.calls + candidate.foundAfter,
        });
      }
      if ("tally" in message) report.tally = addTallies(before, message.tally);
      progress(report.tally.calls, candidates.size + report.findings.length > 0);
      return ("tally" in message && message.done) || undefined;
    });
    await child.stop();
    if ("death" in reply && reply.death.head?.noted === false && !launcher.signal.aborted) {
      // The same search again, which this time says in which step it dies.
      request.notedFrom = reply.death.head.run;
      report.tally = before;
      continue;
    }
    goesOn =
      "death" in reply &&
      !launcher.signal.aborted &&
      (await afterDeath(launcher, report, request, before, reply.death));
    report.seconds = (performance.now() - started) / 1000;
    request.calls = budget.calls - report.tally.calls;
    request.seconds = budget.seconds - report.seconds;
  }

  // After Ctrl-C, what was found is still replayed.
  await addViolations({ ...launcher, signal: new AbortController().signal }, report, [...candidates.values()]);
  if (launcher.signal.aborted || report.skipped) return report;
  if (report.findings.length === 0) report.skipped = whySkipped(subject, report.tally);
  const guilty = report.findings.flatMap(({ member, also }) => [member, ...also]);
  if (!report.skipped) report.notes.push(...memberNotes(subject, report.tally, [...guilty, ...request.without]));
  return report;
}

/** Makes a finding or a note of a death, and changes `request` so as to avoid it. Says whether the search can go on. */
async function afterDeath(
  launcher: Launcher,
  report: Report,
  request: SearchRequest,
  before: Tally,
  death: Death,
): Promise<boolean> {
  const { subject } = launcher.job;
  const { head, program, cause } = death;
  const step = lastCall(program);
  if (!head || !step) return (report.notes.push(`The search ${cause} before it made a call.`), false);
  const calls = before.calls + head.calls + program.steps.filter(({ kind }) => kind === "call").length;
  report.tally = {
    ...report.tally,
    calls: Math.min(before.calls + request.calls, Math.max(report.tally.calls, calls)),
  };
  request.firstRun = head.run + 1;

  const member = memberOf(subject, step);
  const callable = step.kind === "call" ? subject.callables[step.callable] : undefined;
  const isHuge = program.steps.flatMap(leavesOf).some((leaf) => typeof leaf === "number" && leaf > MODEST);
  if (isHuge && !request.wide && request.largest > MODEST) {
    report.notes.push(
      `${callText(subject, member)} ${cause} after a number above ${MODEST}, so no more of those were tried. To try them, pass --wide.`,
    );
    request.largest = MODEST;
    return true;
  }
  if (!callable?.own) {
    report.notes.push(
      `While an argument was being made, ${callable?.makes?.name ?? member} ${cause}. Give a maker for it with --setup.`,
    );
    request.without.push(member);
    return !!callable && !callable.makes;
  }

  const earlier = report.findings.find((each) => each.kind === death.kind && shareCode(subject, each.member, member));
  const finding = earlier ? undefined : await confirmDeath(launcher, death);
  if (earlier) earlier.also.push(member);
  else if (finding) report.findings.push({ ...finding, foundAfter: report.tally.calls });
  else if (!launcher.signal.aborted)
    report.notes.push(`${callText(subject, member)} once ${cause}, but not again in a fresh process.`);
  if (earlier || finding) request.without.push(finding?.member ?? member);
  return true;
}

async function addViolations(launcher: Launcher, report: Report, candidates: Candidate[]): Promise<void> {
  const { subject } = launcher.job;
  for (const group of groupByBug(subject, candidates, report.tally)) {
    const finding = await confirmViolation(launcher, group);
    const { through, validator } = group[0]!.shrunk.violation!;
    if (finding) report.findings.push(finding);
    else
      report.notes.push(
        `${callText(subject, through)} broke ${validator}, but not again in a fresh process. It may depend on state that outlives an object, such as a static field.`,
      );
  }
}
