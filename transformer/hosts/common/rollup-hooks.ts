import path from "node:path";
import { type Diagnostic, describe, diagnose, format, topOf, isError } from "../../diagnostics/diagnostic.js";
import type { SourceMap } from "../../rewrite.js";
import { isComponent } from "../../source/components.js";
import { rewriteComponent } from "./components.js";
import { lostTags } from "./lost-tags.js";
import { type Rewriter, raise } from "./rewriter.js";
import { RUNTIME, ownRuntime } from "./runtime.js";
import { readSource } from "./source.js";
import { astroWarnings } from "./unserved.js";

// The types are the part that Rollup, Rolldown and Vite share, so that the plugin fits any version of each.
interface Log {
  message: string;
  pluginCode: string;
  id: string;
  loc: { file: string; line: number; column: number };
}

interface TransformContext {
  warn(log: Log, position?: number): void;
  error(log: Log, position?: number): never;
}

interface ResolveContext {
  resolve(id: string, importer: string | undefined, options: { skipSelf: true }): Promise<{ id: string } | null>;
}

type Transformed = { code: string; map: SourceMap | null } | null;

export interface RollupHooks {
  name: string;
  resolveId(this: ResolveContext, id: string, importer: string | undefined): Promise<{ id: string } | string> | null;
  onLog(level: string, log: { code?: string | undefined; ids?: string[] | undefined }): boolean;
  transform: { order: "pre"; handler(this: TransformContext, code: string, id: string): Transformed };
}

const HELP =
  "Compile with a plugin that does not read the disk itself, such as rollup-plugin-esbuild in place of " +
  '@rollup/plugin-typescript, and put validatedBy() before any plugin whose transform has order "pre".';
const isRuntime = (file: string): boolean =>
  path.normalize(file).startsWith(path.dirname(ownRuntime("module")) + path.sep);

/** The hooks for Rollup and the bundlers that follow it. `current` gives no rewriter while checks are off. */
export function rollupHooks(current: () => Rewriter | undefined): RollupHooks {
  return {
    name: "validated-by",
    // Rollup alone resolves no packages, and a workspace's package may not depend on ours.
    resolveId(id, importer) {
      if (id !== RUNTIME || !current()) return null;
      return this.resolve(id, importer, { skipSelf: true }).then((found) => found ?? ownRuntime("module"));
    },
    // Cycles among the runtime's own modules are harmless, and would fail a build that allows no warnings.
    onLog: (_, { code, ids }) => !(code === "CIRCULAR_DEPENDENCY" && ids?.every(isRuntime)),
    transform: {
      // Ahead of every compiler, wherever we stand in the list: they drop comments, `private` and unused imports.
      order: "pre",
      handler(source, id) {
        const rewriter = current();
        const [, file = "", query = ""] = /^([^?]*)(.*)$/s.exec(id) ?? [];
        if (!rewriter || !isCode(file, query)) return null;
        if (isComponent(file)) {
          const { code, diagnostics } = rewriteComponent(rewriter, source, file);
          report(this, diagnostics, file);
          return code === source ? null : { code, map: null };
        }
        if (file.endsWith(".astro")) {
          if (!query && rewriter.accepts(`${file}/script.ts`)) raise(astroWarnings(readSource(file) ?? source, file));
          return null;
        }
        // Vite gives each inline script of a page an id of this form.
        const name = /[?&]html-proxy\b.*\.js$/.test(query) ? `${file}/script.js` : file;
        if (!rewriter.accepts(name)) return null;
        // With a query, another plugin may rightly load something other than the file.
        if (!query && lostTags(readSource(file) ?? source, source, file))
          report(this, [diagnose(topOf(file), "compiledFirst", HELP)], file);
        const { code, map, diagnostics } = rewriter.rewrite(source, name, "module");
        report(this, diagnostics, file);
        return map && { code, map: { ...map, sources: [file] } };
      },
    },
  };
}

/** Virtual modules have no file. With `?raw` and the like, or as a part of a component, a file is not its code. */
function isCode(file: string, query: string): boolean {
  if (file.includes("\0") || !path.isAbsolute(file)) return false;
  return !/[?&](raw|url|worker|sharedworker|inline|vue|svelte|commonjs-\w+)(&|=|$)/.test(query);
}

function report(context: TransformContext, diagnostics: Diagnostic[], file: string): void {
  const toLog = (diagnostic: Diagnostic, more: Diagnostic[] = []): Log => ({
    message: [describe(diagnostic), ...more.map(format)].join("\n"),
    pluginCode: diagnostic.code,
    id: file,
    loc: { file, line: diagnostic.line, column: diagnostic.column - 1 },
  });
  for (const warning of diagnostics) if (!isError(warning)) context.warn(toLog(warning), warning.start);
  // `error` throws, so the first error carries the rest.
  const [first, ...more] = diagnostics.filter(isError);
  if (first) context.error(toLog(first, more), first.start);
}
