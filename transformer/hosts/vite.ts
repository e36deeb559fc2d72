import { modeOf } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import { usersEnvironment } from "./common/environment.js";
import { type Rewriter, cacheKey, createRewriter, raise } from "./common/rewriter.js";
import { type BuildContext, warnOfIdleIncludes } from "./common/rollup-build.js";
import { type RollupHooks, rollupHooks } from "./common/rollup-hooks.js";
import { RUNTIME } from "./common/runtime.js";
import { unservedTags } from "./vite/frameworks.js";

export type { Options };

interface ResolvedConfig {
  root: string;
  mode: string;
  command: string;
  isProduction: boolean;
  plugins: readonly { name: string }[];
}

interface AddedConfig {
  optimizeDeps?: { exclude: string[] };
  worker?: { plugins(): RollupHooks[] };
}

export interface VitePlugin extends RollupHooks {
  enforce: "pre";
  config(config: unknown, env: { command: string }): AddedConfig;
  configResolved(config: ResolvedConfig): void;
  buildEnd(this: BuildContext, error?: Error): void;
  configureVitest(context: object): void;
}

/** The plugin for Vite's builds and dev server, and for Vitest. */
export default function validatedBy(options: Options = {}): VitePlugin {
  assertOptions(options, "validated-by/vite");
  let rewriter: Rewriter | undefined;
  let isBuild = false;
  return {
    ...rollupHooks(() => rewriter),
    enforce: "pre",
    config(_, { command }) {
      // The dependency scan reads the sources as written. It would meet the runtime late, and reload the page.
      if (command === "serve") return { optimizeDeps: { exclude: [RUNTIME] } };
      // A worker is bundled with a list of plugins of its own.
      return { worker: { plugins: () => [rollupHooks(() => rewriter)] } };
    },
    configResolved(config) {
      rewriter = isEnabledIn(config, options) ? createRewriter(options, config.root) : undefined;
      isBuild = config.command === "build";
      if (rewriter && !isBuild) raise(rewriter.idleIncludes());
      if (rewriter) raise(unservedTags(config.plugins, config.root, rewriter));
    },
    buildEnd(error) {
      if (isBuild && !error) warnOfIdleIncludes(this, rewriter);
    },
    // Vitest can keep transformed modules on the disk. Its hook for the key began under an experimental name.
    configureVitest(context) {
      const hooks = context as Record<string, ((generate: () => string) => void) | undefined>;
      const key = cacheKey(options, rewriter !== undefined);
      (hooks.defineCacheKeyGenerator ?? hooks.experimental_defineCacheKeyGenerator)?.(() => key);
    },
  };
}

function isEnabledIn({ command, mode, isProduction }: ResolvedConfig, options: Options): boolean {
  if (command !== "build") return modeOf(options, { production: isProduction || mode === "production" }).enabled;
  return modeOf(options, { production: mode !== "development" && mode !== "test", env: usersEnvironment() }).enabled;
}
