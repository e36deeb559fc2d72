import { createHash } from "node:crypto";
import path from "node:path";
import { type Options, isEnabled } from "../../options.js";
import { cacheKey } from "../common/rewriter.js";

// The types are the part that webpack and Rspack share.
export interface Compiler {
  options: {
    mode?: string | undefined;
    cache?: unknown;
    experiments?: object;
    module: { rules: unknown[] };
  };
}

export interface WebpackPlugin {
  apply(compiler: Compiler): void;
}

/** With checks off the config is left as it is, so not even a module's id or hash can differ. */
export function webpackPlugin(options: Options, env = (): NodeJS.ProcessEnv => process.env): WebpackPlugin {
  return {
    apply({ options: config }) {
      // Both take a missing mode for "production".
      if (!isEnabled(options, (config.mode ?? "production") === "production", env())) return;
      const key = `validated-by-${createHash("sha256").update(cacheKey(options, true)).digest("hex").slice(0, 16)}`;
      const rule = (enforce: "pre" | "post", loader: string): object => ({
        enforce,
        test: /\.([cm]?[jt]s|[jt]sx)$/i,
        dependency: { not: ["url"] },
        // The ident is part of the name under which a module is cached.
        use: [{ loader: path.join(import.meta.dirname, loader), options, ident: key }],
      });
      // Loaders run from last to first, so the last "pre" one sees the file as it was written.
      config.module.rules.push(rule("pre", "before.js"), rule("post", "after.js"));

      // Rspack's cache on disk restores modules without matching the rules again.
      for (const cache of [config.cache, (config.experiments as { cache?: unknown } | undefined)?.cache])
        if (isPersistent(cache)) cache.version = `${cache.version ?? ""}${key}`;
    },
  };
}

function isPersistent(cache: unknown): cache is { version?: string } {
  return (cache as { type?: string } | undefined)?.type === "persistent";
}
