import type { BuildResult, Message, PartialMessage, PluginBuild } from "esbuild";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { relativePath } from "../../files/paths.js";

interface Messages {
  errors: PartialMessage[];
  warnings: PartialMessage[];
}

/** Diagnostics about `source`, as esbuild's own. */
export function toMessages(diagnostics: Diagnostic[], source: string, root: string): Messages {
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

/** esbuild prints the warnings that `onEnd` gives only for a context, so they are added and printed here. */
export function warnAtEnd(build: PluginBuild, find: (result: BuildResult) => PartialMessage[]): void {
  const { logLevel = "warning", color = process.stderr.isTTY } = build.initialOptions;
  build.onEnd(async (result) => {
    const warnings = find(result).map((warning) => ({ ...warning, pluginName: "validated-by" }));
    result.warnings.push(...(warnings as Message[]));
    if (warnings.length === 0 || logLevel === "error" || logLevel === "silent") return;
    process.stderr.write((await build.esbuild.formatMessages(warnings, { kind: "warning", color })).join(""));
  });
}
