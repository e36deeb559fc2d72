import type { BuildOptions, PluginBuild } from "esbuild";
import { type Build, type Mode, giveNotice } from "../../options/mode.js";
import { seemsToWatch } from "../common/environment.js";
import { definesProduction } from "../common/rewriter.js";

export function describeBuild(config: BuildOptions): Build {
  const { define = {}, platform = "browser", minify, minifyIdentifiers, minifySyntax, minifyWhitespace } = config;
  // These are the conditions under which esbuild writes NODE_ENV as production by itself.
  const isMinified = minify || (minifyIdentifiers && minifySyntax && minifyWhitespace);
  const impliesProduction = isMinified && platform === "browser";
  return {
    production: definesProduction(define) ?? (impliesProduction || undefined),
    // With `write: false` and a place to write to, the caller may well write there.
    writes: config.write !== false || !!(config.outdir ?? config.outfile),
  };
}

/**
 * esbuild does not tell a plugin whether it watches or serves. But only `build()` and `rebuild()` resolve a promise
 * with their result, and to do that they read its `then`.
 */
export function noticeAfterBuild(build: PluginBuild, mode: Mode, hasChecks: () => boolean): void {
  const { write, define = {} } = build.initialOptions;
  // tsup writes the files itself.
  if (!mode.needsNotice || seemsToWatch() || (write === false && !("TSUP_FORMAT" in define))) return;
  let isHooked = false;
  build.onStart(() => {
    if (isHooked) return;
    isHooked = true;
    // Added now, so that it runs after other plugins' callbacks, which may resolve promises of their own.
    build.onEnd((result) => {
      // oxlint-disable-next-line no-thenable -- It gives `undefined`, so the result stays a plain value.
      if (hasChecks()) Object.defineProperty(result, "then", { get: () => giveNotice(mode), configurable: true });
    });
  });
}
