import { type Options, assertOptions, isEnabled } from "../options.js";
import { type Rewriter, cacheKey, createRewriter } from "./common/rewriter.js";
import { type RollupHooks, rollupHooks } from "./common/rollup-hooks.js";

export type { Options };

interface ResolvedConfig {
  root: string;
  mode: string;
  command: string;
  isProduction: boolean;
}

export interface VitePlugin extends RollupHooks {
  enforce: "pre";
  config(config: unknown, env: { command: string }): { optimizeDeps: { exclude: string[] } } | undefined;
  configResolved(config: ResolvedConfig): void;
  configureVitest(context: object): void;
}

/** The plugin for Vite's builds and dev server, and for Vitest. */
export default function validatedBy(options: Options = {}): VitePlugin {
  assertOptions(options, "validated-by/vite");
  let rewriter: Rewriter | undefined;
  return {
    ...rollupHooks(() => rewriter),
    enforce: "pre",
    // The dependency scan reads the sources as written. It would meet the runtime late, and reload the page.
    config: (_, { command }) =>
      command === "serve" ? { optimizeDeps: { exclude: ["validated-by/runtime"] } } : undefined,
    configResolved(config) {
      rewriter = isEnabledIn(config, options) ? createRewriter(options, config.root) : undefined;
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
  // `vite build` sets NODE_ENV=production itself, before any plugin loads, even under `--mode development`.
  if (command === "build" && (mode === "development" || mode === "test"))
    return isEnabled(options, false, { VALIDATED_BY: process.env.VALIDATED_BY });
  return isEnabled(options, isProduction || mode === "production");
}
