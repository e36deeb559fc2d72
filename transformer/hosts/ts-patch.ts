import type { CompilerHost, CompilerOptions } from "typescript";
import { type Program, type TypeScript, configFilesOf } from "../compiler/classic/internals.js";
import { serve } from "../compiler/classic/serve.js";
import { warnIfSkippable } from "../compiler/classic/stale-output.js";
import { type PluginEntry, placeOfKey } from "../compiler/settings.js";
import { DiagnosticError, diagnose } from "../diagnostics/diagnostic.js";
import type { Build } from "../mode.js";

/**
 * The ts-patch plugin: `{ "transform": "validated-by/transformer", "transformProgram": true }`.
 * Its parameters are ts-patch's to fill, and are left untyped so that these declarations need no TypeScript API.
 */
export default function validatedBy<Given>(program: Given, host: unknown, entry: unknown, extras?: unknown): Given {
  const ts = (extras as { ts?: TypeScript } | undefined)?.ts;
  if (!ts) throw notAProgramTransformer(program as Partial<Program>);
  const options = (program as Program).getCompilerOptions();
  serve(ts, program as Program, host as CompilerHost | undefined, entry as PluginEntry, buildOf(options, host));
  warnIfSkippable(ts, options, entry as PluginEntry);
  return program;
}

/** A patched TypeScript serves many tools, and none of them tells a plugin what it is. */
function buildOf(options: CompilerOptions, host: unknown): Build {
  const [, tool = "", command, ...flags] = process.argv;
  if (/[\\/]nest(\.js)?$/.test(tool))
    return { production: command === "build" && !flags.some((flag) => /^(-w|--watch)$/.test(flag)) };
  // Only the hosts of watchers and language services have this method, and only `transpileModule` sets that option.
  const isTransient = "onReleaseOldSourceFile" in Object(host) || options.suppressOutputPathCheck;
  return { writes: !isTransient && !options.watch && !options.noEmit };
}

/** Thrown, because what a source transformer reports is lost under `--noEmit` and forgotten by an incremental build. */
function notAProgramTransformer(program: Partial<Program>): Error {
  const options = program.getCompilerOptions?.() ?? {};
  const place = placeOfKey(configFilesOf(options), "transform");
  const error = new DiagnosticError([diagnose(place, "notAProgramTransformer")]);
  error.stack = error.message;
  return error;
}
