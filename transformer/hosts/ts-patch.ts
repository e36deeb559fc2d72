import type { CompilerHost, CompilerOptions } from "typescript";
import { type Program, type TypeScript, configFilesOf } from "../compiler/classic/internals.js";
import { serve } from "../compiler/classic/serve.js";
import { warnIfSkippable } from "../compiler/classic/stale-output.js";
import { isSupported } from "../compiler/locate.js";
import { type PluginEntry, placeOfKey } from "../compiler/settings.js";
import type { Problem } from "../diagnostics/catalogue.js";
import { DiagnosticError, diagnose } from "../diagnostics/diagnostic.js";
import { type Build, modeOf } from "../options/mode.js";
import type { Options } from "../options/options.js";
import { isNestRelease } from "./common/environment.js";

/**
 * The ts-patch plugin: `{ "transform": "validated-by/transformer", "transformProgram": true }`.
 * Its parameters are ts-patch's to fill, and are left untyped so that these declarations need no TypeScript API.
 */
export default function validatedBy<Given>(program: Given, host: unknown, entry: unknown, extras?: unknown): Given {
  const ts = (extras as { ts?: TypeScript } | undefined)?.ts;
  if (!ts) throw refusal((program as Partial<Program>).getCompilerOptions?.() ?? {}, "notAProgramTransformer");
  const options = (program as Program).getCompilerOptions();
  const build = buildOf(options, host);
  if (!isSupported(ts.version)) {
    if (!modeOf(entry as Options, build).enabled) return program;
    throw refusal(options, "unsupportedTypeScript", ts.version);
  }
  serve(ts, program as Program, host as CompilerHost | undefined, entry as PluginEntry, build);
  warnIfSkippable(ts, options, entry as PluginEntry);
  return program;
}

/** A patched TypeScript serves many tools, and none of them tells a plugin what it is. */
function buildOf(options: CompilerOptions, host: unknown): Build {
  const production = isNestRelease();
  if (production !== undefined) return { production };
  // Only the hosts of watchers and language services have this method, and only `transpileModule` sets that option.
  const isTransient = "onReleaseOldSourceFile" in Object(host) || options.suppressOutputPathCheck;
  return { writes: !isTransient && !options.watch && !options.noEmit };
}

/** Thrown, because what a source transformer reports is lost under `--noEmit` and forgotten by an incremental build. */
function refusal(options: CompilerOptions, ...problem: Problem): Error {
  const place = placeOfKey(configFilesOf(options), "transform");
  const error = new DiagnosticError([diagnose(place, ...problem)]);
  error.stack = error.message;
  return error;
}
