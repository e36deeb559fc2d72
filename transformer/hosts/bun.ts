import path from "node:path";
import { type Mode, giveNotice, modeOf } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import { COMPONENTS } from "../source/components.js";
import { filterOfTaggedFiles } from "./bun/tagged-files.js";
import { uncheckedComponent } from "./common/components.js";
import { seemsToWatch } from "./common/environment.js";
import { type Rewriter, createRewriter, definesProduction, raise } from "./common/rewriter.js";
import { withReachableRuntime } from "./common/runtime.js";
import { readSource } from "./common/source.js";
import { unseenFiles } from "./common/unseen.js";

export type { Options };

type Loader = "js" | "jsx" | "ts" | "tsx";
type Loaded = { contents: string; loader: Loader };

interface BuildConfig {
  define?: Record<string, string> | undefined;
  plugins?: { name: string }[];
  metafile?: unknown;
  outdir?: string | undefined;
  compile?: unknown;
}

interface Builder {
  /** Given by `Bun.build`, and not at run time. */
  config?: BuildConfig;
  onLoad(
    constraints: { filter: RegExp; namespace: string },
    load: (file: { path: string; loader?: string }) => Loaded | undefined,
  ): unknown;
  onEnd?(end: (result: { success: boolean; metafile?: { inputs: object } | undefined }) => void): unknown;
}

export interface BunPlugin {
  name: string;
  setup(build: Builder): void;
}

const SOURCE_FILES = /\.([cm]?[jt]s|[jt]sx)$/;

/** The plugin for `Bun.build`, and for `Bun.plugin` at run time. Put it before any other that loads source files. */
export default function validatedBy(options: Options = {}): BunPlugin {
  assertOptions(options, "validated-by/bun");
  return {
    name: "validated-by",
    setup(build) {
      const { config } = build;
      const writes = !!(config?.outdir ?? config?.compile);
      const mode = modeOf(options, { production: definesProduction(config?.define), writes });
      if (!mode.enabled) return;
      const rewriter = createRewriter(options, process.cwd());
      if (config) setUpBuild(build, config, rewriter, mode);
      else setUpRuntime(build, rewriter, options);
    },
  };
}

function setUpRuntime(build: Builder, rewriter: Rewriter, options: Options): void {
  raise(rewriter.idleIncludes());
  if (!/^1\.[0-4]\./.test(process.versions.bun ?? ""))
    return void build.onLoad({ filter: SOURCE_FILES, namespace: "file" }, (file) => load(rewriter, file.path));
  build.onLoad(
    { filter: filterOfTaggedFiles(rewriter, options, process.cwd()), namespace: "file" },
    ({ path: file }) =>
      load(rewriter, file, undefined, "module") ?? { contents: readSource(file) ?? "", loader: loaderOf(file) },
  );
}

function setUpBuild(build: Builder, config: BuildConfig, rewriter: Rewriter, mode: Mode): void {
  const seen = new Set<string>();
  let hasChecks = false;
  build.onLoad(
    { filter: COMPONENTS, namespace: "file" },
    (file) => void raise(uncheckedComponent(rewriter, file.path, "Bun")),
  );
  build.onLoad({ filter: SOURCE_FILES, namespace: "file" }, ({ path: file, loader }) => {
    seen.add(file);
    const loaded = /^[jt]sx?$/.test(loader ?? "js") ? load(rewriter, file, loader as Loader | undefined) : undefined;
    hasChecks ||= loaded !== undefined;
    return loaded;
  });
  if (config.plugins?.[0]?.name !== "validated-by") config.metafile ||= true;
  build.onEnd?.(({ success, metafile }) => {
    raise(unseenFiles(rewriter, metafile?.inputs ?? {}, process.cwd(), seen));
    if (success) raise(rewriter.idleIncludes([...seen]));
    if (success && hasChecks && !seemsToWatch()) giveNotice(mode);
  });
}

/** Gives nothing for a file that needs no change. Bun takes no map from a plugin, and lines are right without one. */
function load(rewriter: Rewriter, file: string, loader = loaderOf(file), format?: "module"): Loaded | undefined {
  if (!rewriter.accepts(file)) return undefined;
  const result = rewriter.rewrite(readSource(file) ?? "", file, format);
  raise(result.diagnostics);
  return result.map ? { contents: withReachableRuntime(result, file, "module").code, loader } : undefined;
}

/** Bun allows JSX in a .js file. */
function loaderOf(file: string): Loader {
  const extension = path.extname(file).slice(1);
  return (extension === "js" ? "jsx" : extension.replace(/^[cm]/, "")) as Loader;
}
