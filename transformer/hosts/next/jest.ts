import { type Options, assertOptions } from "../../options/options.js";
import { mapConfig } from "./config.js";

type Transform = string | [name: string, options?: object];

const OURS = "validated-by/jest";
const SAMPLES = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"].map((extension) => `/src/file.${extension}`);

/** Wraps the config that `next/jest` makes, and puts `validated-by/jest` in front of each transform of source files. */
export function withValidatedByJest<Config extends object>(config: Config, options: Options = {}): Config {
  assertOptions(options, "validated-by/next");
  const wrap = ([pattern, next]: [string, Transform]): [string, Transform] => {
    const isForCode = SAMPLES.some((file) => new RegExp(pattern).test(file));
    return [pattern, isForCode && [next].flat()[0] !== OURS ? [OURS, { ...options, next }] : next];
  };
  return mapConfig<{ transform?: Record<string, Transform> }>(config, (found) => ({
    ...found,
    // Without a `transform`, Jest uses this one.
    transform: Object.fromEntries(Object.entries(found.transform ?? { "\\.[jt]sx?$": "babel-jest" }).map(wrap)),
  })) as Config;
}
