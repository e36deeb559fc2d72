// Why a child ended, or has to be ended.
import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import type { JournalFile } from "./journal.js";
import { MEMORY_MB } from "./start.js";

export interface Ending {
  kind: "hang" | "crash";
  /** It completes a sentence that starts with the call. */
  cause: string;
  /** The status, if the code asked to exit. */
  exitCode?: number;
}

const OUT_OF_MEMORY: Ending = { kind: "crash", cause: "ran out of memory" };
/** Node's own limit does not count buffers, or the process itself. */
const MOST_MB = MEMORY_MB * 1.5;

/** Calls `condemn` when the journal has not changed for `limit` seconds, or the child has too much memory. */
export function watch(
  child: ChildProcess,
  journal: JournalFile,
  limit: number,
  condemn: (ending: Ending) => void,
): NodeJS.Timeout {
  const mark = () => ({ text: journal.read(), time: performance.now() / 1000, usage: usageOf(child) });
  let last = mark();
  return setInterval(() => {
    if (child.exitCode !== null || child.signalCode !== null) return;
    const now = mark();
    if (now.text !== last.text) last = now;
    const since = (key: "seconds" | "megabytes"): number | undefined =>
      now.usage && last.usage && now.usage[key] - last.usage[key];
    const stalled = now.time - last.time;
    // On a busy machine the child may only be waiting for its turn.
    const hasRun = (since("seconds") ?? limit) >= limit / 2 || stalled >= Math.min(Math.max(limit * 4, 3), limit + 6);
    const grown = since("megabytes") ?? 0;
    // One that has begun to fill the memory gets longer, to show whether it goes on.
    const isDue = stalled >= limit * (grown > MEMORY_MB / 16 && grown < MEMORY_MB / 4 ? 3 : 1) && hasRun;
    const hang: Ending = { kind: "hang", cause: `did not return within ${limit} second${limit === 1 ? "" : "s"}` };
    if ((now.usage?.megabytes ?? 0) > MOST_MB) condemn(OUT_OF_MEMORY);
    else if (isDue) condemn(grown >= MEMORY_MB / 4 ? OUT_OF_MEMORY : hang);
  }, 25);
}

export function crash(exitCode: number | null, killer: string | null, errors: string): Ending {
  if (exitCode !== null && exitCode < 128)
    return { kind: "crash", cause: `ended the process with status ${exitCode}`, exitCode };
  if (/out of memory|invalid size error|Allocation failed/i.test(errors)) return OUT_OF_MEMORY;
  return {
    kind: "crash",
    cause: `ended the process with ${killer ?? `status ${exitCode}`}`,
    exitCode: exitCode ?? undefined,
  };
}

/** The processor time and the memory that a child has used. Only Linux tells them. */
function usageOf({ pid }: ChildProcess): { seconds: number; megabytes: number } | undefined {
  try {
    const fields = fs.readFileSync(`/proc/${pid}/stat`, "latin1").replace(/.*\) /s, "").split(" ").map(Number);
    // That file counts memory in pages, whose size differs between machines.
    const kilobytes = /^VmRSS:\s*(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/status`, "latin1"))?.[1] ?? 0;
    return { seconds: (fields[11]! + fields[12]!) / 100, megabytes: Number(kilobytes) / 1024 };
  } catch {
    return undefined;
  }
}
