import fs from "node:fs/promises";
import path from "node:path";
import type { BuildOptions, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { modeOf } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import type { RewriteOptions } from "../rewrite.js";
import { COMPONENTS } from "../source/components.js";
import { uncheckedComponent } from "./common/components.js";
import { withInlineMap } from "./common/maps.js";
import { type Rewriter, createRewriter } from "./common/rewriter.js";
import { withReachableRuntime } from "./common/runtime.js";
import { unseenFiles } from "./common/unseen.js";
import { toMessages, warnAtEnd } from "./esbuild/messages.js";
import { describeBuild, noticeAfterBuild } from "./esbuild/mode.js";

export type { Options };

/** What the current build has given us. */
interface Progress {
  seen: Set<string>;
  hasChecks: boolean;
}

/** The plugin for esbuild and tsup. Put it before any other plugin that loads source files. */
export default function validatedBy(options: Options = {}): Plugin {
  assertOptions(options, "validated-by/esbuild");
  return {
    name: "validated-by",
    setup(build) {
      const mode = modeOf(options, describeBuild(build.initialOptions));
      if (!mode.enabled) return;
      const root = build.initialOptions.absWorkingDir ?? process.cwd();
      const rewriter = createRewriter(options, root);
      const progress: Progress = { seen: new Set(), hasChecks: false };
      build.onStart(() => progress.seen.clear());
      rewriteFiles(build, rewriter, root, progress);
      rewriteStdin(build, rewriter, root, progress);
      reportUnseen(build, rewriter, root, progress.seen);
      warnAtEnd(build, ({ errors }) =>
        errors.length > 0 ? [] : toMessages(rewriter.idleIncludes([...progress.seen]), "", root).warnings,
      );
      noticeAfterBuild(build, mode, () => progress.hasChecks);
    },
  };
}

function rewriteFiles(build: PluginBuild, rewriter: Rewriter, root: string, progress: Progress): void {
  const config = build.initialOptions;
  // Any answer, even one with only warnings, would keep a file from the later plugins. So those wait for the end.
  const warnings: PartialMessage[] = [];
  warnAtEnd(build, () => warnings.splice(0));
  build.onLoad({ filter: COMPONENTS, namespace: "file" }, ({ path: file }) => {
    warnings.push(...toMessages(uncheckedComponent(rewriter, file, "esbuild"), "", root).warnings);
    return undefined;
  });
  build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, async ({ path: file, with: attributes }) => {
    progress.seen.add(file);
    if (!rewriter.accepts(file) || attributes?.type || !isLoadedAsCode(file, config)) return undefined;
    // A file that cannot be read is left to esbuild, or to a later plugin that makes it up.
    const source = await fs.readFile(file, "utf8").catch(() => "");
    const result = rewriter.rewrite(source, file, formatOf(config));
    const { code, map, diagnostics } = config.bundle ? withReachableRuntime(result, file, "module") : result;
    const messages = toMessages(diagnostics, source, root);
    if (messages.errors.length > 0) return { ...messages, watchFiles: [file] };
    if (!map) return void warnings.push(...messages.warnings);
    progress.hasChecks = true;
    return { ...messages, contents: config.sourcemap ? withInlineMap(code, map, file) : code, loader: "default" };
  });
}

/** Text given as `stdin` passes through no `onLoad`. */
function rewriteStdin(build: PluginBuild, rewriter: Rewriter, root: string, progress: Progress): void {
  const config = build.initialOptions;
  const { contents, loader = "js", sourcefile = "stdin" } = config.stdin ?? {};
  if (!contents || !/^[jt]sx?$/.test(loader)) return;
  const source = Buffer.from(contents).toString();
  const file = path.resolve(root, sourcefile.endsWith(`.${loader}`) ? sourcefile : `${sourcefile}.${loader}`);
  const { code, map, diagnostics } = rewriter.rewrite(source, file, formatOf(config));
  if (map) config.stdin = { ...config.stdin, contents: config.sourcemap ? withInlineMap(code, map, file) : code };
  progress.hasChecks = map !== null;
  build.onStart(() => toMessages(diagnostics, source, root));
}

function reportUnseen(build: PluginBuild, rewriter: Rewriter, root: string, seen: Set<string>): void {
  const { plugins = [], metafile } = build.initialOptions;
  // A later plugin finds the option set, so there is no telling whether it wants the metafile too.
  const wanted = metafile || plugins.at(-1)?.name !== "validated-by";
  if (plugins[0]?.name === "validated-by") return;
  build.initialOptions.metafile = true;
  build.onEnd((result) => {
    const inputs = result.metafile?.inputs ?? {};
    if (!wanted) result.metafile = undefined;
    return toMessages(unseenFiles(rewriter, inputs, root, seen), "", root);
  });
}

/** The `loader` option can make text or an asset of a source file. Its longest matching extension wins. */
function isLoadedAsCode(file: string, { loader = {} }: BuildOptions): boolean {
  const matching = Object.keys(loader).filter((extension) => extension !== "" && file.endsWith(extension));
  const [longest] = matching.sort((a, b) => b.length - a.length);
  return longest === undefined || /^([jt]sx?|default)$/.test(loader[longest] ?? "");
}

/** Without bundling, a `require` would reach the output of an ES module as it is. */
function formatOf({ bundle, format }: BuildOptions): RewriteOptions["format"] {
  return format === "esm" && !bundle ? "module" : undefined;
}
