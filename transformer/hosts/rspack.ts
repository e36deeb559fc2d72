import { type Options, assertOptions } from "../options/options.js";
import { type WebpackPlugin, webpackPlugin } from "./webpack/plugin.js";

export type { Options };

/** The Rspack plugin. */
export default function validatedBy(options: Options = {}): WebpackPlugin {
  assertOptions(options, "validated-by/rspack");
  return webpackPlugin(options);
}
