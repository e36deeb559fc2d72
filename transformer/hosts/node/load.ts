import type { LoadFnOutput, LoadHookContext } from "node:module";
import { fileURLToPath } from "node:url";
import { isRewritten } from "../../marker.js";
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
  const loaded = yield context;
  if (!url.startsWith("file:") || /^(text|bytes)$/.test(loaded.format ?? "")) return loaded;
  const file = fileURLToPath(url);
  const format = (["module", "commonjs"] as const).find((each) => loaded.format?.startsWith(each));
  // With no source here, the file goes to `require`, which has a hook of its own.
  if (loaded.source == null || isRewritten(textOf(loaded))) return loaded;
  const tagged = read(file, format);
  if (!tagged) return loaded;

  const { source, code } = tagged;
  if (textOf(loaded).trimStart() === source.trimStart()) return { ...loaded, source: code };

  // Another loader has compiled the file, so the chain is run again on our text. Node's own loader, at its end, takes a
  // `source` in the context in place of the file. A loader that reads the file itself gets the substitute.
  const restore = substituteForModules(file, code);
  let again: LoadFnOutput;
  try {
    again = yield { ...context, source: code };
  } finally {
    restore();
  }
  // Mocking libraries serve a stand-in under the file's URL with a query added, and never read the file.
  const isStandIn = url.includes("?") && textOf(again) === textOf(loaded);
  if (!isStandIn) assertChecked(textOf(again), file);
  return again;
}
