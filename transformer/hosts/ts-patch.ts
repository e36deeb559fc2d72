import { attach } from "../compiler/classic/attach.js";
import { type Program, type TypeScript, configFilesOf } from "../compiler/classic/internals.js";
import { warnIfSkippable } from "../compiler/classic/stale-output.js";
import { type PluginEntry, placeOfKey } from "../compiler/settings.js";
import { DiagnosticError, diagnose } from "../diagnostics/diagnostic.js";

/**
 * The ts-patch plugin: `{ "transform": "validated-by/transformer", "transformProgram": true }`.
 * Its parameters are ts-patch's to fill, and are left untyped so that these declarations need no TypeScript API.
 */
export default function validatedBy<Given>(program: Given, host: unknown, entry: unknown, extras?: unknown): Given {
  const ts = (extras as { ts?: TypeScript } | undefined)?.ts;
  if (!ts) throw notAProgramTransformer(program as Partial<Program>);
  attach(ts, program as Program, host as Parameters<typeof attach>[2], entry as PluginEntry);
  warnIfSkippable(ts, (program as Program).getCompilerOptions(), entry as PluginEntry);
  return program;
}

/** Thrown, because what a source transformer reports is lost under `--noEmit` and forgotten by an incremental build. */
function notAProgramTransformer(program: Partial<Program>): Error {
  const options = program.getCompilerOptions?.() ?? {};
  const place = placeOfKey(configFilesOf(options), "transform");
  const error = new DiagnosticError([diagnose(place, "notAProgramTransformer")]);
  error.stack = error.message;
  return error;
}
