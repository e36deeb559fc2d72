import { createRequire } from "node:module";
import path from "node:path";
import type { Options } from "../../options/options.js";

/** `experimental.turbo`. */
export interface OlderSettings {
  rules?: object;
  /** By extension. */
  loaders?: object;
}

const olderRules = ({ rules = {}, loaders }: OlderSettings = {}): object =>
  loaders ? Object.fromEntries(Object.entries(loaders).map(([extension, list]) => [`*${extension}`, list])) : rules;

/**
 * The value for `turbopack.rules`. Before 16, Next takes the `older` rules of `experimental.turbo` if it has no others.
 * Without `inBuilds`, ours holds only for the dev server.
 */
export function withOurRule(
  own: object | undefined,
  older: OlderSettings | undefined,
  options: Options,
  inBuilds: boolean,
): object {
  const rules = own ?? (hasConditions() ? {} : olderRules(older));
  // A rule of the user's under the same glob would replace ours.
  let extensions = "js,jsx,mjs,cjs,ts,tsx,mts,cts";
  while (`*.{${extensions}}` in rules) extensions += ",js";
  // Turbopack applies its rules in order, and ours must see the file as it was written.
  return { [`*.{${extensions}}`]: ourRule(options, inBuilds), ...rules };
}

function ourRule(options: Options, inBuilds: boolean): object {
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
  return hasConditions()
    ? { loaders, condition: { all } }
    : { ...(!inPackages && { foreign: false }), [inBuilds ? "default" : "development"]: { loaders } };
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
