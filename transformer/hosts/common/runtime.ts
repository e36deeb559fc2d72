import path from "node:path";
import { pathToFileURL } from "node:url";
import MagicString from "magic-string";
import { canImportPackage } from "../../files/can-import.js";
import type { RewriteResult, SourceMap } from "../../rewrite.js";
import { traceThroughEarlier } from "../../pipeline/source-maps.js";

export const RUNTIME = "validated-by/runtime";

type Format = "module" | "commonjs";

/** The path of the runtime that was installed with this plugin. */
export function ownRuntime(format: Format): string {
  return path.join(import.meta.dirname, "../../../..", format === "module" ? "esm" : "cjs", "runtime/generated.js");
}

/**
 * A package of a workspace may not depend on ours, and then its files import the plugin's own runtime by a relative
 * path. This is only for hosts that resolve the import from `file`, and do not write it out as it is.
 * `importsUrls` is for a host whose `import`, unlike its `require`, takes a URL and not a path.
 */
export function withReachableRuntime(
  result: RewriteResult,
  file: string,
  format: Format,
  importsUrls = false,
): RewriteResult {
  if (!result.map || canImportPackage(file)) return result;
  const runtime = ownRuntime(format);
  const relative = path.relative(path.dirname(file), runtime).replaceAll("\\", "/");
  const asPath = path.isAbsolute(relative) ? relative : `./${relative}`.replace(/^\.\/(?=\.\.\/)/, "");
  // The two differ for a folder such as `app#1`, and for another drive of Windows.
  const { href } = pathToFileURL(runtime);
  const asUrl = new URL(asPath, pathToFileURL(file)).href === href ? asPath : href;
  const edited = new MagicString(result.code).replaceAll(
    /(from |require\()"validated-by\/runtime"/g,
    (_, lead: string) => lead + JSON.stringify(importsUrls && lead === "from " ? asUrl : asPath),
  );
  const map = traceThroughEarlier(edited.generateMap({ hires: "boundary" }) as SourceMap, result.map);
  return { ...result, code: edited.toString(), map };
}
