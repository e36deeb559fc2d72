// Whether a build gets checks. Hosts say what they know of the build, and the policy is all here.
import { inspect } from "node:util";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { type Options, assertOptions } from "./options.js";
import { isInstallingFromGit, isPacking, isPreparing } from "./packing.js";

/** What a host knows of one build. */
export interface Build {
  /** What the tool's own mode says. It is `undefined` if the tool has none, or none was set. */
  production?: boolean | undefined;
  /** Whether the output may be written to disk and kept. Not so for a test runner, a dev server or a watcher. */
  writes?: boolean | undefined;
  env?: NodeJS.ProcessEnv | undefined;
}

export interface Mode {
  enabled: boolean;
  /** Whether checks will reach the disk only because nothing set the mode. */
  needsNotice: boolean;
}

export function modeOf(options: Options, { production, writes = false, env = process.env }: Build = {}): Mode {
  const chosen = options.enabled ?? fromVariable(env.VALIDATED_BY?.trim());
  if (chosen !== undefined) return { enabled: chosen, needsNotice: false };
  // In an install from git, NODE_ENV is the consumer's, and says nothing of this package.
  if (production || env.NODE_ENV === "production" || (writes && isInstallingFromGit()))
    return { enabled: false, needsNotice: false };
  if (production === false || env.NODE_ENV || !writes) return { enabled: true, needsNotice: false };
  const enabled = !isPacking(env) && !isPreparing(env);
  return { enabled, needsNotice: enabled };
}

/** Whether checks are on. `production` is true when the host itself is in production mode. */
export function isEnabled(options: Options = {}, production = false): boolean {
  assertOptions({ enabled: options.enabled }, "validated-by/rewrite");
  return modeOf(options, { production }).enabled;
}

let noticeGiven = false;

/** For a host to call once it has written checks to disk. Many tools run several builds, and one line is enough. */
export function giveNotice({ needsNotice }: Mode): void {
  if (!needsNotice || noticeGiven) return;
  noticeGiven = true;
  process.stderr.write(
    "validated-by: this build holds checks. Set NODE_ENV=production for a release, or NODE_ENV=development to hide this line.\n",
  );
}

function fromVariable(value: string | undefined): boolean | undefined {
  if (!value) return undefined;
  if (/^(on|1|true)$/i.test(value)) return true;
  if (/^(off|0|false)$/i.test(value)) return false;
  throw new DiagnosticError([diagnose(topOf("VALIDATED_BY"), "wrongMode", inspect(value, { maxStringLength: 80 }))]);
}
