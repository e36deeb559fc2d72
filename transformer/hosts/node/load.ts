import type { LoadFnOutput, LoadHookContext } from "node:module";
import { fileURLToPath } from "node:url";
import { holdsChecks } from "../../emit/marker.js";
import { type Reader, assertChecked } from "./source.js";
import { substituteForModules } from "./substitute.js";

export type LoadContext = Partial<LoadHookContext> & { source?: string | undefined };

const textOf = ({ source }: LoadFnOutput): string =>
  typeof source === "string" ? source : new TextDecoder().decode(source as Uint8Array);

/**
 * The `load` hook, as steps that serve both its synchronous and its asynchronous form: each `yield` asks for the
 * next hook's result in that context.
 */
export function* load(
  read: Reader,
  url: string,
  context: LoadContext,
): Generator<LoadContext, LoadFnOutput, LoadFnOutput> {
  const isCode = url.startsWith("file:") && !/^(text|bytes)$/.test(context.importAttributes?.type ?? "");
  if (!isCode) return yield context;
  const file = fileURLToPath(url);
  const format = (["module", "commonjs"] as const).find((each) => context.format?.startsWith(each));
  const reading = read(file, format);
  const { source, code } = reading;

  // A loader that reads the file itself must get our text the first time, since it may keep what it compiled.
  const restore = code === undefined ? undefined : substituteForModules(file, code);
  try {
    const loaded = yield context;
    // With no source here, the file goes to `require`, which has a hook of its own.
    if (loaded.source == null) return loaded;
    reading.report();
    if (code === undefined) return loaded;
    if (textOf(loaded).trimStart() === source.trimStart()) return { ...loaded, source: code };
    if (holdsChecks(textOf(loaded))) return loaded;

    // Another loader has compiled what Node's own gave it. Node's takes a `source` in the context in place of the
    // file, so the chain can be run again on our text.
    const again = yield { ...context, source: code };
    // Mocking libraries serve a stand-in under the file's URL with a query added, and never read the file.
    const isStandIn = url.includes("?") && textOf(again) === textOf(loaded);
    if (!isStandIn) assertChecked(textOf(again), file);
    return again;
  } finally {
    restore?.();
  }
}
