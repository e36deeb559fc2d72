import { type Options, assertOptions, isEnabled } from "../options.js";
import { type Rewriter, cacheKey, createRewriter } from "./common/rewriter.js";
import { type RollupHooks, rollupHooks } from "./common/rollup-hooks.js";

export type { Options };

interface Module {
  meta: Record<string, unknown>;
}

export interface RollupPlugin extends RollupHooks {
  buildStart(): void;
  shouldTransformCachedModule(module: Module): true | null;
  moduleParsed(module: Module): void;
}

/** The Rollup plugin. Rollup has no production mode, so `NODE_ENV` stands for one. */
export default function validatedBy(options: Options = {}): RollupPlugin {
  assertOptions(options, "validated-by/rollup");
  let rewriter: Rewriter | undefined;
  let key = "";
  return {
    ...rollupHooks(() => rewriter),
    buildStart() {
      rewriter = isEnabled(options) ? createRewriter(options, process.cwd()) : undefined;
      key = cacheKey(options, rewriter !== undefined);
    },
    // A build can be given an earlier one's `cache`, so each module records how it was made.
    shouldTransformCachedModule: ({ meta }) => meta["validated-by"] !== key || null,
    moduleParsed({ meta }) {
      meta["validated-by"] = key;
    },
  };
}
