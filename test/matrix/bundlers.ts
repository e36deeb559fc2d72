import { esbuild, vite } from "../hosts/bundlers.ts";
import type { Bundler } from "../support/bundler.ts";
import { snippet, swap } from "../support/snippets.ts";

export const fromPage = (file: string, command: string) => ({ file, config: snippet(file), command });

/** The page's config, with a cache on disk. */
function cached(name: string, cache: string): Bundler {
  const { file, config } = fromPage(`${name}.config.mjs`, name);
  const text = swap(config, "plugins:", `cache: ${cache}, plugins:`);
  return { file, config: text, modeless: swap(text, '"development"', '"none"'), command: name, main: "out/main.cjs" };
}

/** The same bundler, with one change to its config. */
export function changed(bundler: Bundler, from: string | RegExp, to: string): Bundler {
  const { config, modeless } = bundler;
  return { ...bundler, config: swap(config, from, to), modeless: modeless && swap(modeless, from, to) };
}

const webpack = cached("webpack", '{ type: "filesystem", cacheDirectory: path.resolve("cache") }');

export const bundlers = {
  esbuild,
  Vite: vite,
  Rollup: fromPage("rollup.config.mjs", "rollup -c"),
  Rolldown: fromPage("rolldown.config.mjs", "rolldown -c"),
  "webpack with ts-loader": webpack,
  "webpack with swc-loader": changed(webpack, '"ts-loader"', '"swc-loader", options: { jsc: { target: "es2022" } }'),
  Rspack: cached("rspack", '{ type: "persistent", storage: { type: "filesystem", directory: path.resolve("cache") } }'),
  Bun: { ...fromPage("bun-build.js", "bun bun-build.js"), maps: false },
} satisfies Record<string, Bundler>;
