import { type Options, assertOptions } from "../options.js";
import { usersEnvironment } from "./common/environment.js";
import { type WebpackPlugin, webpackPlugin } from "./webpack/plugin.js";

export type { Options };

/** The Rspack plugin. */
export default function validatedBy(options: Options = {}): WebpackPlugin {
  assertOptions(options, "validated-by/rspack");
  const underCommand = /[\\/]rspack(\.js)?$/.test(process.argv[1] ?? "");
  return webpackPlugin(options, underCommand ? usersEnvironment : undefined);
}
