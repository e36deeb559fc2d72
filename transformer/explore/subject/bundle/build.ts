// The user's code, with its checks, as one ES module. Packages stay outside it, so that they load as they always do.
import { type BuildFailure, type Metafile, type Plugin, build } from "esbuild";
import type { Graph } from "./footprint.js";
import { type Extras, HERE, type LoadSettings, SCHEMAS, createLoader } from "./load.js";
import { resolvePlugin } from "./resolve.js";

export interface Built {
  code: string;
  graph: Graph;
}

export interface Failed {
  problem: string;
}

/** Builds some files and all that they import, once for each set of files. `before` has a file to import before some. */
export type Build = (files: string[], before?: (file: string) => string | undefined) => Promise<Built | Failed>;

/** The name under which the bundle shows in a stack. */
const BUNDLE = "explored-code.js";
const ENTRY = "<stdin>";
const ASSETS = "css scss sass less svg png jpg jpeg gif webp avif ico woff woff2 html".split(" ");

export function createBuild(settings: LoadSettings): Build {
  const compilations = settings.config === undefined ? [] : settings.compilationsOf(settings.config);
  const load = createLoader(settings, compilations);
  const resolver = resolvePlugin(compilations);

  async function attempt(files: string[], entry: string, extras: Extras): Promise<Built | Failed> {
    const loader: Plugin = {
      name: "load",
      setup: (host) =>
        host.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, ({ path }) => load(path, extras)),
    };
    try {
      const { outputFiles, metafile } = await build({
        stdin: { contents: entry, resolveDir: process.cwd() },
        bundle: true,
        write: false,
        metafile: true,
        format: "esm",
        platform: "node",
        target: `node${process.versions.node}`,
        // With these left out, esbuild would pick a package's build for bundlers, which Node may be unable to load.
        conditions: [],
        keepNames: true,
        // Each child process gets the whole text and parses it.
        minifyWhitespace: true,
        lineLimit: 500,
        // Not by its path, since esbuild cannot read every tsconfig that TypeScript can, such as one in UTF-16.
        tsconfigRaw: compilations[0] && { compilerOptions: compilations[0].options },
        jsx: "automatic",
        loader: Object.fromEntries(ASSETS.map((extension) => [`.${extension}`, "empty"])),
        define: { ...HERE, "import.meta.env": "process.env" },
        banner: { js: bannerFor(files) },
        footer: { js: `//# sourceURL=${BUNDLE}` },
        logLevel: "silent",
        plugins: [resolver, loader],
      });
      return { code: outputFiles[0]!.text, graph: graphOf(metafile) };
    } catch (error) {
      const [first] = (error as Partial<BuildFailure>).errors ?? [];
      if (!first) throw error;
      // In an ES module, the metadata for a decorator may import what is only a type.
      if (extras.metadata && first.text.startsWith("No matching export"))
        return attempt(files, entry, { ...extras, metadata: false });
      // A schema may come by `require` from a module that only `import` can load.
      if (extras.schemas && first.text.includes("top-level await"))
        return attempt(files, entry, { ...extras, schemas: false });
      return { problem: first.location ? `${first.location.file}:${first.location.line}: ${first.text}` : first.text };
    }
  }

  const builds = new Map<string, Promise<Built | Failed>>();
  return (files, before) => {
    const entry = entryFor(files.toSorted(), before);
    if (!builds.has(entry)) builds.set(entry, attempt(files, entry, { metadata: true, schemas: true }));
    return builds.get(entry)!;
  };
}

function entryFor(files: string[], before: Parameters<Build>[1]): string {
  const modules = files.map((file) => {
    const imports = [before?.(file) ?? [], file].flat().map((each) => `await import(${JSON.stringify(each)})`);
    return `${JSON.stringify(file)}: async () => (${imports.join(", ")})`;
  });
  // A schema only helps to draw values. If it throws, the rule that it comes from will report that.
  return `export const modules = { ${modules.join(", ")} };
    export function schema(file, source) { try { return ${SCHEMAS}[file]?.[source]?.(); } catch {} }`;
}

// Through `globalThis`, since the user's modules share this scope and one of them may declare a `process`.
const bannerFor = (files: string[]): string =>
  `const require = globalThis.process.getBuiltinModule("module").createRequire(${JSON.stringify(files.at(-1))}), ${SCHEMAS} = {};`;

function graphOf({ inputs }: Metafile): Graph {
  return { inputs, entries: new Map(inputs[ENTRY]!.imports.map(({ original, path }) => [original ?? path, path])) };
}
