import type { LoadFnOutput, LoadHookContext } from "node:module";
import { fileURLToPath } from "node:url";
import { isRewritten } from "../../marker.js";
import { type Reader, assertChecked } from "./source.js";

export type LoadContext = Partial<LoadHookContext> & { source?: string | undefined };

const textOf = ({ source }: LoadFnOutput): string =>
  typeof source === "string" ? source : new TextDecoder().decode(source as Uint8Array);

/**
 * The `load` hook, as steps that serve both its synchronous and its asynchronous form: each `yield` asks for the
 * next hook's result in that context.
 */
export function* load(
  read: Reader,
  substitute: (file: string, text: string) => void,
  url: string,
  context: LoadContext,
): Generator<LoadContext, LoadFnOutput, LoadFnOutput> {
  const loaded = yield context;
  if (!url.startsWith("file:") || /^(text|bytes)$/.test(loaded.format ?? "")) return loaded;
  const file = fileURLToPath(url);
  const format = (["module", "commonjs"] as const).find((each) => loaded.format?.startsWith(each));
  // With no source here, JavaScript goes to `require`, which has a hook of its own.
  const needsCompiling = !/\.[cm]?js$/i.test(file);
  if (loaded.source == null ? !needsCompiling : isRewritten(textOf(loaded))) return loaded;
  const tagged = read(file, format);
  if (!tagged) return loaded;

  const { source, code } = tagged;
  // For CommonJS that is imported, tsx ignores what the hooks give it and reads the file again.
  if (format === "commonjs" && needsCompiling) substitute(file, code);
  if (loaded.source == null) return loaded;
  if (textOf(loaded).trimStart() === source.trimStart()) return { ...loaded, source: code };

  // A loader registered before us has compiled the file. Node's own loader, at the end of the chain, takes a
  // `source` in the context in place of the file, so the chain can be run again on our text.
  const again = yield { ...context, source: code };
  assertChecked(textOf(again), file);
  return again;
}
