import { type Diagnostic, DiagnosticError, format, isError } from "../../diagnostics/diagnostic.js";
import { type Options, fileFilter } from "../../options.js";
import { type RewriteOptions, type RewriteResult, rewrite } from "../../rewrite.js";
import { version } from "../../version.js";

/** The rewriter, bound to one project and its options. */
export interface Rewriter {
  /** Whether the file at this path is ours to look at. */
  accepts(file: string): boolean;
  rewrite(code: string, file: string, format?: RewriteOptions["format"]): RewriteResult;
}

export function createRewriter(options: Options, root: string): Rewriter {
  return {
    accepts: fileFilter(options, root),
    rewrite: (code, file, format) => rewrite(code, file, { ...options, root, format }),
  };
}

/** All that a host's cache must tell apart, besides the file itself. */
export function cacheKey({ include, exclude, entry, getters }: Options, enabled: boolean): string {
  return JSON.stringify(["validated-by", version(), enabled, include, exclude, entry, getters]);
}

/** For a host with no channel for diagnostics: warnings go to stderr, and errors are thrown. */
export function raise(diagnostics: Diagnostic[]): void {
  for (const warning of diagnostics) if (!isError(warning)) process.stderr.write(`${format(warning)}\n`);
  if (diagnostics.some(isError)) throw new DiagnosticError(diagnostics.filter(isError));
}

/** A bundler with no mode of its own is in production when it writes that value of `NODE_ENV` into the code. */
export function definesProduction(define: Record<string, string> | undefined): boolean {
  return /^(["'`])production\1$/.test(define?.["process.env.NODE_ENV"] ?? "");
}
