// From an import of another project's output, which may not be built yet, to the source of that output.
import path from "node:path";
import { findUp } from "../../../files/find-up.js";
import { readJson } from "../../../files/json.js";
import type { Compilation } from "../workspace.js";

/** The files that a tsconfig's `paths` and `baseUrl` offer for a specifier. */
export function aliasTargets({ options: { paths = {}, baseUrl } }: Compilation, specifier: string): string[] {
  return [...targetsIn(paths, specifier), ...(baseUrl === undefined ? [] : [path.join(baseUrl, specifier)])];
}

/** The files that a specifier may stand for, if it names the package of one of `compilations`. */
export function packageTargets(compilations: Compilation[], specifier: string): string[] {
  return compilations.flatMap(({ config }) => {
    const manifest = findUp(path.dirname(config), "package.json");
    const { name, exports, main = "index.js" } = manifest ? readJson(manifest) : ({} as Record<string, unknown>);
    if (typeof name !== "string" || !`${specifier}/`.startsWith(`${name}/`)) return [];
    const subpath = `.${specifier.slice(name.length)}`;
    const hasSubpaths = Object.keys(exports ?? {}).some((key) => key.startsWith("."));
    const targets =
      exports == null
        ? [subpath === "." ? String(main) : subpath]
        : targetsIn(hasSubpaths ? exports : { ".": exports }, subpath);
    return targets.map((target) => path.resolve(manifest!, "..", target));
  });
}

/** Looks a name up in `paths` or `exports`, whose keys may have one `*`. An exact key wins, and then the longest prefix. */
function targetsIn(table: object, name: string): string[] {
  const matches = Object.entries(table).flatMap(([key, value]) => {
    const [before = "", after] = key.split("*");
    if (after === undefined) return key === name ? { rank: Infinity, value, middle: "" } : [];
    const fits = name.startsWith(before) && name.slice(before.length).endsWith(after);
    return fits ? { rank: before.length, value, middle: name.slice(before.length, name.length - after.length) } : [];
  });
  const [best] = matches.sort((a, b) => b.rank - a.rank);
  return best ? leavesOf(best.value).map((target) => target.replaceAll("*", () => best.middle)) : [];
}

/** The targets in an entry, under the conditions that hold in Node. */
function leavesOf(entry: unknown): string[] {
  if (typeof entry === "string") return [entry];
  return Object.entries(entry ?? {}).flatMap(([key, inner]) =>
    /^(\d+|node|import|require|default|types)$/.test(key) ? leavesOf(inner) : [],
  );
}

/** The source file that one of `compilations` turns into `output`, which may lack its extension or `/index`. */
export function sourceOfOutput(compilations: Compilation[], output: string): string | undefined {
  for (const { config, files, options } of compilations) {
    const { rootDir = path.dirname(config), outDir = rootDir } = options;
    const inside = path.relative(outDir, output);
    if (inside.split(path.sep)[0] === "..") continue;
    const [, stem, kind = ""] = /^(.*?)(?:\.(?:d\.(?=[cm]?ts))?([cm]?)[jt]sx?)?$/s.exec(path.join(rootDir, inside))!;
    const extensions = [`.${kind}ts`, ".tsx", `.${kind}js`, ".jsx"];
    const source = [stem!, path.join(stem!, "index")]
      .flatMap((base) => extensions.map((extension) => base + extension))
      .find((file) => files.has(file));
    if (source) return source;
  }
  return undefined;
}
