import fs from "node:fs/promises";
import path from "node:path";
import type { BuildOptions, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { type Options, assertOptions, isEnabled, relativePath } from "../options.js";
import type { RewriteOptions } from "../rewrite.js";
import { withInlineMap } from "./common/maps.js";
import { type Rewriter, createRewriter, definesProduction } from "./common/rewriter.js";
import { unseenFiles } from "./common/unseen.js";

export type { Options };

interface Messages {
  errors: PartialMessage[];
  warnings: PartialMessage[];
}

/** The esbuild plugin. Put it before any other plugin that loads source files. */
export default function validatedBy(options: Options = {}): Plugin {
  assertOptions(options, "validated-by/esbuild");
  return {
    name: "validated-by",
    setup(build) {
      const { define, absWorkingDir: root = process.cwd() } = build.initialOptions;
      if (!isEnabled(options, definesProduction(define))) return;
      const rewriter = createRewriter(options, root);
      const seen = rewriteFiles(build, rewriter, root);
      rewriteStdin(build, rewriter, root);
      reportUnseen(build, rewriter, root, seen);
    },
  };
}

/** Gives the set that holds each file which reached us in the current build. */
function rewriteFiles(build: PluginBuild, rewriter: Rewriter, root: string): Set<string> {
  const config = build.initialOptions;
  const seen = new Set<string>();
  build.onStart(() => seen.clear());
  build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, async ({ path: file, with: attributes }) => {
    seen.add(file);
    if (!rewriter.accepts(file) || attributes?.type || !isLoadedAsCode(file, config)) return undefined;
    // A file that cannot be read is left to esbuild, or to a later plugin that makes it up.
    const source = await fs.readFile(file, "utf8").catch(() => "");
    const { code, map, diagnostics } = rewriter.rewrite(source, file, formatOf(config));
    const messages = toMessages(diagnostics, source, root);
    // With no contents, esbuild goes on to the next plugin.
    if (!map) return diagnostics.length > 0 ? { ...messages, watchFiles: [file] } : undefined;
    return { ...messages, contents: config.sourcemap ? withInlineMap(code, map, file) : code, loader: "default" };
  });
  return seen;
}

/** Text given as `stdin` passes through no `onLoad`. */
function rewriteStdin(build: PluginBuild, rewriter: Rewriter, root: string): void {
  const config = build.initialOptions;
  const { contents, loader = "js", sourcefile = "stdin" } = config.stdin ?? {};
  if (!contents || !/^[jt]sx?$/.test(loader)) return;
  const source = Buffer.from(contents).toString();
  const file = path.resolve(root, sourcefile.endsWith(`.${loader}`) ? sourcefile : `${sourcefile}.${loader}`);
  const { code, map, diagnostics } = rewriter.rewrite(source, file, formatOf(config));
  if (map) config.stdin = { ...config.stdin, contents: config.sourcemap ? withInlineMap(code, map, file) : code };
  build.onStart(() => toMessages(diagnostics, source, root));
}

function reportUnseen(build: PluginBuild, rewriter: Rewriter, root: string, seen: Set<string>): void {
  const { plugins = [], metafile: wanted } = build.initialOptions;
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

function toMessages(diagnostics: Diagnostic[], source: string, root: string): Messages {
  const toMessage = ({ code, message, help, file, line, column, start, length }: Diagnostic): PartialMessage => {
    const before = source.slice(start - column + 1, start);
    const after = /^.*/.exec(source.slice(start))?.[0] ?? "";
    // esbuild counts bytes, from 0.
    const span = { column: Buffer.byteLength(before), length: Buffer.byteLength(after.slice(0, length)) };
    return {
      id: code,
      text: `${message} [${code}]`,
      location: { file: relativePath(root, file), line, lineText: before + after, ...span },
      notes: [{ text: help }],
    };
  };
  return {
    errors: diagnostics.filter(isError).map(toMessage),
    warnings: diagnostics.filter((diagnostic) => !isError(diagnostic)).map(toMessage),
  };
}
