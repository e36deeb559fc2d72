import path from "node:path";
import { type Diagnostic, describe, format } from "../../diagnostics/diagnostic.js";
import type { SourceMap } from "../../rewrite.js";
import { type Rewriter, isError } from "./rewriter.js";
import { looksLikeCommonJs } from "./source.js";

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

export interface RollupHooks {
  name: string;
  transform: {
    order: "pre";
    handler(this: TransformContext, code: string, id: string): { code: string; map: SourceMap } | null;
  };
}

/** The hooks for Rollup and the bundlers that follow it. `current` gives no rewriter while checks are off. */
export function rollupHooks(current: () => Rewriter | undefined): RollupHooks {
  return {
    name: "validated-by",
    transform: {
      // Ahead of every compiler, wherever we stand in the list: they drop comments, `private` and unused imports.
      order: "pre",
      handler(source, id) {
        const rewriter = current();
        const file = fileOf(id);
        if (!rewriter || !file || !rewriter.accepts(file)) return null;
        const { code, map, diagnostics } = rewriter.rewrite(
          source,
          file,
          looksLikeCommonJs(source, file) ? undefined : "module",
        );
        report(this, diagnostics, file);
        return map && { code, map: { ...map, sources: [file] } };
      },
    },
  };
}

/** The file whose code an id stands for. Virtual modules have none, and `?raw` and the like are not code. */
function fileOf(id: string): string | undefined {
  const [, file = "", query = ""] = /^([^?]*)(.*)$/s.exec(id) ?? [];
  if (file.includes("\0") || !path.isAbsolute(file)) return undefined;
  return /[?&](raw|url|worker|sharedworker|inline)(&|=|$)/.test(query) ? undefined : file;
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
