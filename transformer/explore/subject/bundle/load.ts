// One file of the project, as the bundler is to see it.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { type Loader, type OnLoadResult, transform } from "esbuild";
import { readText } from "../../../files/text.js";
import { relativePath } from "../../../files/paths.js";
import { rewrite } from "../../../rewrite.js";
import { hiddenName } from "../contracts.js";
import type { Schema } from "../model.js";
import type { Compilation, Workspace } from "../workspace.js";
import { type Transpile, metadataTranspiler } from "./metadata.js";

/** Changes a file's own text, before checks are added. It is called once for each file and tsconfig. */
export type Instrument = (code: string, file: string) => string;

export interface LoadSettings extends Workspace {
  config: string | undefined;
  schemas: Schema[];
  /** The tagged types that are needed, and that their files do not export. */
  hidden: { file: string; name: string }[];
  instrument?: Instrument;
}

/** What a build can go without, if it fails with it. */
export interface Extras {
  metadata: boolean;
  schemas: boolean;
}

/** The variable in which each module leaves a function for each of its schemas. */
export const SCHEMAS = "__exploredSchemas";
/** A module's own place, which bundling would lose. */
export const HERE = {
  __dirname: "__here.dirname",
  __filename: "__here.filename",
  "import.meta.url": "__here.url",
  "import.meta.dirname": "__here.dirname",
  "import.meta.filename": "__here.filename",
};

/** The first of `compilations` is the one whose options the bundler has. */
export function createLoader(
  settings: LoadSettings,
  compilations: Compilation[],
): (file: string, extras: Extras) => Promise<OnLoadResult> {
  const checked = new Map<string, string>();
  const transpilers = new Map<string | undefined, Promise<Transpile | undefined>>();
  const results = new Map<string, Promise<OnLoadResult>>();

  async function load(file: string, extras: Extras): Promise<OnLoadResult> {
    if (!checked.has(file)) checked.set(file, withChecks(settings, file));
    const code = withPlace(file, checked.get(file)! + (extras.schemas ? schemasOf(settings, file) : ""));
    const owner = compilations.find(({ files }) => files.has(file)) ?? compilations[0];

    // Injectors and ORMs read the types that only TypeScript's own compiler writes beside decorators.
    if (extras.metadata && /\.[cm]?tsx?$/.test(file) && /^\s*@\w|[(,;{]\s*@\w/m.test(code)) {
      if (!transpilers.has(owner?.config)) transpilers.set(owner?.config, metadataTranspiler(owner?.config));
      const transpile = await transpilers.get(owner?.config);
      if (transpile) return { contents: transpile(code, file), loader: "jsx" };
    }
    const loader: Loader = /\.[cm]?ts$/.test(file) ? "ts" : file.endsWith(".tsx") ? "tsx" : "jsx";
    if (!owner || owner === compilations[0]) return { contents: code, loader };
    // A project that is referred to has its own settings for decorators, fields and JSX.
    const compiled = await transform(code, {
      loader,
      sourcefile: file,
      jsx: "automatic",
      keepNames: true,
      tsconfigRaw: { compilerOptions: owner.options },
    });
    return { contents: compiled.code, loader: "jsx" };
  }

  return (file, extras) => {
    const key = JSON.stringify([file, extras]);
    if (!results.has(key)) results.set(key, load(file, extras));
    return results.get(key)!;
  };
}

function withChecks({ optionsFor, instrument, hidden }: LoadSettings, file: string): string {
  const text = readText(file);
  const code = (instrument?.(text, file) ?? text).replace(/^#!.*/, "");
  const options = optionsFor(file);
  // A module with `export =` can have no other export. The report then says that the rules could not be loaded.
  const canExport = !/^export\s*=/m.test(code);
  const names = new Set(hidden.flatMap((type) => (type.file === file && canExport ? type.name : [])));
  const exports = [...names].map((name) => `\n;export type { ${name} as ${hiddenName(name)} };`).join("");
  return options ? rewrite(code + exports, relativePath(process.cwd(), file), options).code : code;
}

function schemasOf({ schemas }: LoadSettings, file: string): string {
  const sources = new Set(schemas.flatMap((schema) => (schema.file === file ? schema.source : [])));
  const getters = [...sources].map((source) => `[${JSON.stringify(source)}]: () => (${source})`);
  return getters.length > 0 ? `\n;${SCHEMAS}[${JSON.stringify(file)}] = { ${getters.join(", ")} };` : "";
}

function withPlace(file: string, code: string): string {
  if (!/__dirname|__filename|import\.meta/.test(code)) return code;
  const here = { filename: file, dirname: path.dirname(file), url: pathToFileURL(file).href };
  return `const __here = ${JSON.stringify(here)};${code}`;
}
