// An interface is often there to keep a database or a service at a distance. Its real implementation must not be run unasked.
import { isBuiltin } from "node:module";
import type ts from "typescript";
import { NETWORK_GLOBALS } from "../../source/means.js";
import type { Module } from "../../source/module.js";
import { fileOf } from "../checker.js";
import type { Context } from "../context.js";

const OUTSIDE_MODULES = /^(node:)?(https?|http2|net|tls|dgram|(dns|fs)(\/promises)?|child_process|cluster|sqlite)$/;

/** Whether a module's own code uses the network, files, other processes or a package, beyond what the subject's module does. */
export function mayReachOutside(context: Context, module: Module, subject: Module): boolean {
  const allowed = context.sources.meansOf(subject);
  return [...context.sources.meansOf(module)].some(
    (name) =>
      !allowed.has(name) &&
      (NETWORK_GLOBALS.test(name) || (isBuiltin(name) ? OUTSIDE_MODULES.test(name) : isPackage(context, module, name))),
  );
}

/** As against an alias from `paths`, or another project of the workspace. */
function isPackage({ types, sources }: Context, { file }: Module, specifier: string): boolean {
  const literal = [...types.sourceFile(file)!.statements]
    .map((statement) => (statement as Partial<ts.ImportDeclaration>).moduleSpecifier as ts.StringLiteral | undefined)
    .find((each) => each?.text === specifier);
  return !literal || !sources.sourceFileOf(fileOf(types.checker.getSymbolAtLocation(literal)));
}
