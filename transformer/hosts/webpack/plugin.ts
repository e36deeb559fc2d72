import { createHash } from "node:crypto";
import path from "node:path";
import { holdsChecks } from "../../emit/marker.js";
import { type Mode, giveNotice, modeOf } from "../../options/mode.js";
import type { Options } from "../../options/options.js";
import { isComponent } from "../../source/components.js";
import { isNestRelease, webpackEnvironment } from "../common/environment.js";
import { type Rewriter, cacheKey, createRewriter } from "../common/rewriter.js";
import { toError } from "./context.js";

// The types are the part that webpack and Rspack share.
interface Hook<Given> {
  tap(name: string, run: (given: Given) => void): void;
}

interface Compilation {
  modules: Iterable<object>;
  warnings: Error[];
  hooks: { seal: Hook<void> };
  getAssets(): readonly { source: { buffer(): Buffer } }[];
}

interface Config {
  mode?: string | undefined;
  cache?: unknown;
  experiments?: object;
  module: { rules: unknown[] };
}

export interface Compiler {
  context: string;
  watchMode: boolean;
  options: Config;
  hooks: { thisCompilation: Hook<Compilation>; emit: Hook<Compilation> };
}

export interface WebpackPlugin {
  apply(compiler: Compiler): void;
}

/** What the `mode` of webpack or Rspack says of production. Both take a missing one for "production", and Nest sets "none". */
export function isProductionMode(mode = "production"): boolean | undefined {
  return mode === "none" ? isNestRelease() : mode === "production";
}

/** With checks off the config is left as it is, so not even a module's id or hash can differ. */
export function webpackPlugin(options: Options): WebpackPlugin {
  return {
    apply(compiler) {
      const production = isProductionMode(compiler.options.mode);
      const mode = modeOf(options, { production, writes: true, env: webpackEnvironment() });
      if (!mode.enabled) return;
      const rewriter = addLoaders(compiler.options, options, compiler.context);
      if (options.include) warnOfIdleIncludes(compiler, rewriter);
      if (mode.needsNotice) noticeOnEmit(compiler, mode);
    },
  };
}

export function addLoaders(config: Config, options: Options, root: string): Rewriter {
  const rewriter = createRewriter(options, root);
  const key = `validated-by-${createHash("sha256").update(cacheKey(options, true)).digest("hex").slice(0, 16)}`;
  const rule = (enforce: "pre" | "post", loader: string): object => ({
    enforce,
    test: (file: string) => isComponent(file) || rewriter.accepts(file),
    dependency: { not: ["url"] },
    // The ident is part of the name under which a module is cached.
    use: [{ loader: path.join(import.meta.dirname, loader), options, ident: key }],
  });
  // Loaders run from last to first, so the last "pre" one sees the file as it was written.
  config.module.rules.push(rule("pre", "before.js"), rule("post", "after.js"));

  // Rspack's cache on disk restores modules without matching the rules again.
  for (const cache of [config.cache, (config.experiments as { cache?: unknown } | undefined)?.cache])
    if (isPersistent(cache)) cache.version = `${cache.version ?? ""}${key}`;
  return rewriter;
}

function isPersistent(cache: unknown): cache is { version?: string } {
  return (cache as { type?: string } | undefined)?.type === "persistent";
}

function warnOfIdleIncludes(compiler: Compiler, rewriter: Rewriter): void {
  compiler.hooks.thisCompilation.tap("validated-by", (compilation) =>
    compilation.hooks.seal.tap("validated-by", () => {
      const resources = [...compilation.modules].flatMap((module) => (module as { resource?: string }).resource ?? []);
      // A dev server may compile only what has been asked for so far.
      const files = compiler.watchMode ? undefined : resources.map((resource) => resource.replace(/\?.*/s, ""));
      compilation.warnings.push(...rewriter.idleIncludes(files).map(toError));
    }),
  );
}

function noticeOnEmit(compiler: Compiler, mode: Mode): void {
  compiler.hooks.emit.tap("validated-by", (compilation) => {
    if (!compiler.watchMode && compilation.getAssets().some(({ source }) => holdsChecks(source.buffer())))
      giveNotice(mode);
  });
}
