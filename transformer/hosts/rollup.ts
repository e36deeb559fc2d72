import { type Mode, modeOf } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import { type Rewriter, cacheKey, createRewriter } from "./common/rewriter.js";
import { type BuildContext, type BuildHooks, buildHooks } from "./common/rollup-build.js";
import { type RollupHooks, rollupHooks } from "./common/rollup-hooks.js";
import { noteRollupPlugin } from "./vite/frameworks.js";

export type { Options };

interface Module {
  meta: Record<string, unknown>;
}

export interface RollupPlugin extends RollupHooks, BuildHooks {
  buildStart(this: BuildContext): void;
  shouldTransformCachedModule(module: Module): true | null;
  moduleParsed(module: Module): void;
}

/** The Rollup plugin. Rollup has no production mode, so `NODE_ENV` stands for one. */
export default function validatedBy(options: Options = {}): RollupPlugin {
  assertOptions(options, "validated-by/rollup");
  noteRollupPlugin();
  let checked: { rewriter: Rewriter; mode: Mode } | undefined;
  let key = "";
  return {
    ...rollupHooks(() => checked?.rewriter),
    ...buildHooks(() => checked),
    buildStart() {
      const mode = modeOf(options, { writes: !this.meta.watchMode });
      checked = mode.enabled ? { rewriter: createRewriter(options, process.cwd()), mode } : undefined;
      key = cacheKey(options, mode.enabled);
    },
    // A build can be given an earlier one's `cache`, so each module records how it was made.
    shouldTransformCachedModule: ({ meta }) => meta["validated-by"] !== key || null,
    moduleParsed({ meta }) {
      meta["validated-by"] = key;
    },
  };
}
