import { createRequire } from "node:module";
import path from "node:path";
import type { Options } from "../../options.js";

/** The entry for `turbopack.rules`. Without `inBuilds` it holds only for the dev server. */
export function turbopackRule(options: Options, inBuilds: boolean): object {
  // Turbopack takes only what JSON can hold.
  const loaders = [
    { loader: path.join(import.meta.dirname, "../loader.js"), options: JSON.parse(JSON.stringify(options)) },
  ];
  const inPackages = String(options.include).includes("node_modules");
  const all = [
    // The loader costs a round trip to Node, which a file is spared if it has an `@` only in the names of packages.
    { content: /[^"']@[a-zA-Z]/ },
    ...(inBuilds ? [] : ["development"]),
    ...(inPackages ? [] : [{ not: "foreign" }]),
  ];
  const rule = hasConditions()
    ? { loaders, condition: { all } }
    : { ...(!inPackages && { foreign: false }), [inBuilds ? "default" : "development"]: { loaders } };
  return { "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}": rule };
}

/** Before 16, Next took conditions as keys. The process that loads the config is a script of that Next. */
function hasConditions(): boolean {
  const isNext = /[\\/]next[\\/]dist[\\/]/.test(process.argv[1] ?? "");
  const require = createRequire(isNext ? process.argv[1]! : path.resolve("package.json"));
  try {
    return parseInt((require("next/package.json") as { version: string }).version) >= 16;
  } catch {
    // Some other tool reads the config, with no Next in reach.
    return true;
  }
}
