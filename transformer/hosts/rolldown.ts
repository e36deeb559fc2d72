import path from "node:path";
import { type Options, assertOptions, isEnabled } from "../options.js";
import { type Rewriter, createRewriter, definesProduction } from "./common/rewriter.js";
import { type RollupHooks, rollupHooks } from "./common/rollup-hooks.js";

export type { Options };

interface InputOptions {
  cwd?: string | undefined;
  transform?: { define?: Record<string, string> | undefined } | undefined;
}

export interface RolldownPlugin extends RollupHooks {
  options(options: InputOptions): null;
}

/** The Rolldown plugin. */
export default function validatedBy(options: Options = {}): RolldownPlugin {
  assertOptions(options, "validated-by/rolldown");
  let rewriter: Rewriter | undefined;
  return {
    ...rollupHooks(() => rewriter),
    options({ cwd = ".", transform }) {
      const enabled = isEnabled(options, definesProduction(transform?.define));
      rewriter = enabled ? createRewriter(options, path.resolve(cwd)) : undefined;
      return null;
    },
  };
}
