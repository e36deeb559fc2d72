// A nested `npm run` hides from a build that a package is being packed. So packing also verifies the output.
import path from "node:path";
import { relativePath } from "../../paths.js";
import { append, childOf, parseRoot, setField } from "./json-edit.js";

type Json = Record<string, unknown>;

export interface Guard {
  script: "prepack" | "postpack";
  command: string;
}

const scriptOf = ({ scripts }: Json, name: string): string => String((scripts as Json | null)?.[name] ?? "");

export const needsGuard = (manifest: Json): boolean =>
  !manifest.private && !/\bvalidated-by verify\b/.test(scriptOf(manifest, "prepack") + scriptOf(manifest, "postpack"));

/** `undefined` if the output's folder is not known. `outDirs` are those that the package's tools are known to write. */
export function guardFor(file: string, manifest: Json, outDirs: string[]): Guard | undefined {
  const written = outDirs.map((folder) => relativePath(path.dirname(file), folder)).filter(isInside);
  const published = entriesOf(manifest)
    .flatMap((entry) => /^([^/*]+)\/.*\.[cm]?js$/.exec(entry)?.[1] ?? [])
    .filter(isInside);
  const isPublished = (folder: string): boolean => published.includes(folder.split("/")[0]!);
  const folders = [...new Set(published.length === 0 || written.some(isPublished) ? written : published)];
  // No quoting of the other characters is safe in both sh and cmd.
  if (folders.length === 0 || folders.some((folder) => /["$`\\%!\p{Cc}]|^-/u.test(folder))) return undefined;
  const words = folders.map((folder) => (/^[\w@./-]+$/.test(folder) ? folder : `"${folder}"`));
  // npm runs `prepare` after `prepack`. A failure of `postpack` still stops `npm publish`.
  const buildsLater = /\b(build|compile|tsp?c|tsup|tsdown|rollup|rolldown|webpack|babel)\b/.test(
    scriptOf(manifest, "prepare"),
  );
  return { script: buildsLater ? "postpack" : "prepack", command: `validated-by verify ${words.join(" ")}` };
}

const isInside = (folder: string): boolean => folder !== "" && !/^\.\.(\/|$)/.test(folder) && !path.isAbsolute(folder);

/** The files that a package.json offers to those who install it. */
function entriesOf({ main, module, bin, exports }: Json): string[] {
  const strings = (value: unknown): string[] =>
    typeof value === "string" ? [path.posix.normalize(value)] : Object.values(value ?? {}).flatMap(strings);
  return strings([main, module, bin, exports]);
}

/** A package.json's text with the guard at the end of its script. */
export function withGuard(file: string, text: string, { script, command }: Guard): string {
  const root = parseRoot(text)!;
  const scripts = childOf(file, text, root, "scripts", "object");
  if (!scripts) return append(text, root, `"scripts": { "${script}": ${JSON.stringify(command)} }`);
  const before = String(childOf(file, text, scripts, script, "string")?.value ?? "").replace(/[\s;]+$/, "");
  return setField(text, scripts, script, before ? `${before} && ${command}` : command);
}
