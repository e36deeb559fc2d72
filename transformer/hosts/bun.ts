import path from "node:path";
import { type Options, assertOptions, isEnabled } from "../options.js";
import { createRewriter, definesProduction, raise } from "./common/rewriter.js";
import { readSource } from "./common/source.js";
import { unseenFiles } from "./common/unseen.js";

export type { Options };

type Loader = "js" | "jsx" | "ts" | "tsx";

interface Builder {
  /** Given by `Bun.build`, and not at run time. */
  config?: { define?: Record<string, string> | undefined; plugins?: { name: string }[]; metafile?: unknown };
  onLoad(
    constraints: { filter: RegExp; namespace: string },
    load: (file: { path: string; loader?: string }) => { contents: string; loader: Loader } | undefined,
  ): unknown;
  onEnd?(end: (result: { metafile?: { inputs: object } | undefined }) => void): unknown;
}

export interface BunPlugin {
  name: string;
  setup(build: Builder): void;
}

/** The plugin for `Bun.build`, and for `Bun.plugin` at run time. Put it before any other that loads source files. */
export default function validatedBy(options: Options = {}): BunPlugin {
  assertOptions(options, "validated-by/bun");
  return {
    name: "validated-by",
    setup(build) {
      const { config } = build;
      if (!isEnabled(options, definesProduction(config?.define))) return;
      const root = process.cwd();
      const rewriter = createRewriter(options, root);
      const seen = new Set<string>();

      build.onLoad(
        { filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" },
        ({ path: file, loader = loaderOf(file) }) => {
          seen.add(file);
          if (!rewriter.accepts(file) || !/^[jt]sx?$/.test(loader)) return undefined;
          const { code, map, diagnostics } = rewriter.rewrite(readSource(file) ?? "", file);
          raise(diagnostics);
          // Bun takes no map from a plugin. Lines are right without one.
          return map ? { contents: code, loader: loader as Loader } : undefined;
        },
      );

      if (!config || config.plugins?.[0]?.name === "validated-by") return;
      config.metafile ||= true;
      build.onEnd?.(({ metafile }) => raise(unseenFiles(rewriter, metafile?.inputs ?? {}, root, seen)));
    },
  };
}

/** Bun allows JSX in a .js file. */
function loaderOf(file: string): string {
  const extension = path.extname(file).slice(1);
  return extension === "js" ? "jsx" : extension.replace(/^[cm]/, "");
}
