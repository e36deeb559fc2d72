import { type Diagnostic, DiagnosticError, format, isError } from "../../diagnostics/diagnostic.js";
import { idleIncludes } from "../../options/idle-includes.js";
import { type Options, fileFilter } from "../../options/options.js";
import { type RewriteOptions, type RewriteResult, rewrite } from "../../rewrite.js";
import { version } from "../../files/version.js";

/** The rewriter, bound to one project and its options. */
export interface Rewriter {
  /** Whether the file at this path is ours to look at. */
  accepts(file: string): boolean;
  rewrite(code: string, file: string, format?: RewriteOptions["format"]): RewriteResult;
  /** Warnings for globs of `include` that match nothing. A host that knows all the files of its build gives them. */
  idleIncludes(files?: string[]): Diagnostic[];
}

export function createRewriter(options: Options, root: string): Rewriter {
  return {
    accepts: fileFilter(options, root),
    rewrite: (code, file, format) => rewrite(code, file, { ...options, root, format }),
    idleIncludes: (files) => idleIncludes(options, root, "validated-by", files),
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

/** For a bundler with no mode of its own: whether it is told to write `NODE_ENV` as production, or as something else. */
export function definesProduction(define: Record<string, string> | undefined): boolean | undefined {
  const value = define?.["process.env.NODE_ENV"];
  return value === undefined ? undefined : /^(["'`])production\1$/.test(value);
}
