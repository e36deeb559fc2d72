// ts-loader checks types and writes declarations at the end, from the last text that it was given for each file.
import { createRequire } from "node:module";
import type { Loader, LoaderContext } from "./context.js";

type LoaderFunction = (this: unknown, source: string) => void;

/** ts-loader, if it stands in this module's chain and checks types. */
export function typeChecker({ loaders }: LoaderContext): Loader | undefined {
  return loaders.find(
    ({ path, options }) =>
      /[\\/]ts-loader[\\/]/.test(path) &&
      !(typeof options === "object" && (options?.transpileOnly || options?.happyPackMode)),
  );
}

/** Gives ts-loader the user's own text once more, or what vue-loader takes from it. What it makes of that is dropped. */
export function restoreSource(context: LoaderContext, checker: Loader, source: string): void {
  const vue = context.loaders.find(({ path }) => /[\\/]vue-loader[\\/]dist[\\/]index/.test(path));
  runAgain(context, checker, vue ? runAgain(context, vue, source) : source);
}

function runAgain(context: LoaderContext, { path, options }: Loader, input: string): string {
  const loaded = createRequire(path)(path) as LoaderFunction & { default?: LoaderFunction };
  let output = input;
  const overrides = {
    async: { value: () => () => {} },
    callback: { value: (_: unknown, text: string) => (output = text) },
    getOptions: { value: () => options ?? {} },
    query: { value: options },
  };
  (loaded.default ?? loaded).call(Object.create(context, overrides), input);
  return output;
}

/**
 * When it watches, ts-loader runs the loaders that came before it on each changed file, in a compilation that has
 * ended, and webpack 5 crashes. So ours, at `file`, leaves the chain once it has done its work.
 */
export function leaveChain({ loaders }: LoaderContext, file: string): void {
  const ours = loaders.findIndex(({ path }) => path.replace(/\.cjs$/, ".js") === file);
  if (ours >= 0) loaders.splice(ours, 1);
}
