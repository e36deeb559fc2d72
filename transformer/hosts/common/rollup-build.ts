// The hooks that look at a whole build of Rollup, Rolldown or Vite.
import path from "node:path";
import { describe } from "../../diagnostics/diagnostic.js";
import { holdsChecks } from "../../emit/marker.js";
import { type Mode, giveNotice } from "../../options/mode.js";
import type { Rewriter } from "./rewriter.js";

export interface BuildContext {
  meta: { watchMode: boolean };
  getModuleIds(): Iterable<string>;
  warn(log: { message: string; pluginCode: string }): void;
}

export interface BuildHooks {
  buildEnd(this: BuildContext, error?: Error): void;
  writeBundle(options: unknown, bundle: Record<string, { type: string; code?: string }>): void;
}

/** `current` gives nothing while checks are off. */
export function buildHooks(current: () => { rewriter: Rewriter; mode: Mode } | undefined): BuildHooks {
  return {
    buildEnd(error) {
      if (!error) warnOfIdleIncludes(this, current()?.rewriter);
    },
    writeBundle(_, bundle) {
      const mode = current()?.mode;
      if (mode?.needsNotice && Object.values(bundle).some(({ code = "" }) => holdsChecks(code))) giveNotice(mode);
    },
  };
}

export function warnOfIdleIncludes(context: BuildContext, rewriter: Rewriter | undefined): void {
  if (!rewriter) return;
  const files = [...context.getModuleIds()].map((id) => id.replace(/\?.*/s, "")).filter((id) => path.isAbsolute(id));
  for (const warning of rewriter.idleIncludes(files))
    context.warn({ message: describe(warning), pluginCode: warning.code });
}
