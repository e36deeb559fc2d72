import { esbuild, vite } from "../hosts/bundlers.ts";
import type { Bundler } from "../support/bundler.ts";
import { snippet, swap } from "../support/snippets.ts";

const fromPage = (file: string, command: string) => ({ file, config: snippet(file), command });

/** The page's config, with a cache on disk. */
function cached(name: string, cache: string): Bundler {
  const { file, config } = fromPage(`${name}.config.mjs`, name);
  return { file, config: swap(config, "plugins:", `cache: ${cache}, plugins:`), command: name, main: "out/main.cjs" };
}

const webpack = cached("webpack", '{ type: "filesystem", cacheDirectory: path.resolve("cache") }');

export const bundlers = {
  esbuild,
  Vite: vite,
  Rollup: fromPage("rollup.config.mjs", "rollup -c"),
  Rolldown: fromPage("rolldown.config.mjs", "rolldown -c"),
  "webpack with ts-loader": webpack,
  "webpack with swc-loader": {
    ...webpack,
    config: swap(webpack.config, '"ts-loader"', '"swc-loader", options: { jsc: { target: "es2022" } }'),
  },
  Rspack: cached("rspack", '{ type: "persistent", storage: { type: "filesystem", directory: path.resolve("cache") } }'),
  Bun: { ...fromPage("bun-build.js", "bun bun-build.js"), maps: false },
} satisfies Record<string, Bundler>;
