import path from "node:path";
import { type Mode, modeOf } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import { type Rewriter, createRewriter, definesProduction } from "./common/rewriter.js";
import { type BuildContext, type BuildHooks, buildHooks } from "./common/rollup-build.js";
import { type RollupHooks, rollupHooks } from "./common/rollup-hooks.js";

export type { Options };

interface InputOptions {
  cwd?: string | undefined;
  transform?: { define?: Record<string, string> | undefined } | undefined;
}

export interface RolldownPlugin extends RollupHooks, BuildHooks {
  options(this: Pick<BuildContext, "meta">, options: InputOptions): null;
}

/** The plugin for Rolldown and tsdown. */
export default function validatedBy(options: Options = {}): RolldownPlugin {
  assertOptions(options, "validated-by/rolldown");
  let checked: { rewriter: Rewriter; mode: Mode } | undefined;
  return {
    ...rollupHooks(() => checked?.rewriter),
    ...buildHooks(() => checked),
    options({ cwd = ".", transform }) {
      const mode = modeOf(options, { production: definesProduction(transform?.define), writes: !this.meta.watchMode });
      checked = mode.enabled ? { rewriter: createRewriter(options, path.resolve(cwd)), mode } : undefined;
      return null;
    },
  };
}
