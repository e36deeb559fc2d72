import type { PartialMessage } from "esbuild";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { relativePath } from "../../paths.js";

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
