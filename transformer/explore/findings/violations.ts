// A failure becomes a finding only when a fresh process repeats it.
import { type Launcher, isDeath, replayIn, withFreshChild } from "../processes/session.js";
import type { Program } from "../program.js";
import { type Candidate, type Replay, signatureOf } from "../protocol.js";
import type { Finding } from "./finding.js";

const STEP_LIMIT = 5;

/** `group` holds the failures of one bug, clearest first. */
export async function confirmViolation(launcher: Launcher, group: Candidate[]): Promise<Finding | undefined> {
  for (const { shrunk, shrunkFrom } of group.slice(0, 3)) {
    const replay = await failsAfresh(launcher, shrunk.program, signatureOf(shrunk.violation!));
    if (!replay) continue;

    const { message = "", through: member } = replay.violation!;
    const [headline = "", ...rest] = message.split(/\n {2}(?=\w)/);
    const others = new Set(group.map((each) => each.shrunk.violation!.through));
    return {
      kind: "violation",
      member,
      headline,
      details: detailsIn(rest),
      replay,
      also: [...others].filter((name) => name !== member).sort(),
      foundAfter: Math.min(...group.map((each) => each.foundAfter)),
      shrunkFrom,
    };
  }
  return undefined;
}

/** The lines of a report that the program does not make plain. What changed says more than a condition's values. */
function detailsIn(lines: string[]): string[] {
  const hasChanges = lines.some((line) => /^changed: +(?! |nothing in the object)/.test(line));
  return lines.filter((line) => (hasChanges ? /^(thrown|changed|tag):/ : /^(thrown|values|tag):/).test(line));
}

function failsAfresh(launcher: Launcher, program: Program, signature: string): Promise<Replay | undefined> {
  return withFreshChild(launcher, async (child) => {
    const fails = async (seed: number, worded: boolean): Promise<Replay | undefined> => {
      const ending = child.alive ? await replayIn(child, { ...program, seed }, STEP_LIMIT, worded) : undefined;
      return !isDeath(ending) && ending?.violation && signatureOf(ending.violation) === signature ? ending : undefined;
    };
    const replay = await fails(program.seed, true);
    if (!replay?.usedRandom) return replay;
    // A random id, say, has no part in the failure.
    for (let other = 1; other <= 20; other++) if (!(await fails(other * 104_729_123, false))) return replay;
    return { ...replay, usedRandom: false };
  });
}
