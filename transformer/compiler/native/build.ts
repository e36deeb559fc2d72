import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { readTsconfig } from "../../files/tsconfig.js";
import type { Rewritten } from "../../pipeline/source-maps.js";
import { announceChecks, warnOfIdleIncludes } from "../announce.js";
import { type Native, type NativeDiagnostic, withApi } from "./api.js";
import { readSolution } from "./configs.js";
import { revisedDiagnostics } from "./diagnostics.js";
import { removeChecks, writeChecks } from "./overlay.js";
import { type NativeProject, openProject } from "./project.js";

export interface BuildResult {
  status: number;
  errors: number;
}

const [OUTPUTS_SKIPPED, OUTPUTS_GENERATED] = [1, 2];

/** Does what `tsc` does, or `tsc -b` for a project with references. A watcher gives `inputs`, to which every file read is added. */
export function buildWithNative(
  native: Native,
  configFile: string,
  colour: boolean,
  inputs?: Set<string>,
): BuildResult {
  return withApi(native, (api) => {
    const solution = readSolution(api, configFile);
    const pretty = Boolean(solution.projects.get(configFile)?.options.pretty ?? colour);
    if (solution.circular || solution.missing.length > 0) return runTsc(native, pretty, "-b", configFile);

    const total: BuildResult = { status: 0, errors: 0 };
    const overlays: (() => void)[] = [];
    // `-b` would build an upstream project again, and repeat its errors, unless `tsc` alone left it up to date.
    let asSolution = solution.projects.size > 1;
    for (const [file, config] of solution.projects) {
      const project = openProject(native, api, solution, file, { writes: !inputs });
      warnOfIdleIncludes(project.settings, [...project.program.getSourceFileNames()]);
      for (const name of inputs ? [...readTsconfig(file).chain.keys(), ...project.program.getSourceFileNames()] : [])
        inputs?.add(name);
      const { rewritten, diagnostics } = rewriteAll(project);
      const revised = revisedDiagnostics(project, diagnostics);
      const { status, errors } = revised
        ? emitWithout(project, revised, pretty)
        : runTsc(native, pretty, asSolution ? "-b" : "-p", file);
      asSolution &&= !revised && status === 0;
      total.status = Math.max(total.status, status);
      total.errors += errors;

      const { noEmit, emitDeclarationOnly, noEmitOnError } = config.options;
      if (noEmit || emitDeclarationOnly || (noEmitOnError && status !== 0)) continue;
      overlays.push(() => (project.settings.enabled ? writeChecks(project, rewritten) : removeChecks(project)));
      if (rewritten.size > 0) announceChecks(project.settings);
    }
    // Last, because they outdate the build info.
    for (const overlay of overlays) overlay();
    return total;
  });
}

function rewriteAll({ settings, tagged }: NativeProject): {
  rewritten: Map<string, Rewritten>;
  diagnostics: Diagnostic[];
} {
  const rewritten = new Map<string, Rewritten>();
  const diagnostics = (settings.enabled ? tagged : []).flatMap((source) => {
    const { code, map, diagnostics: found } = source.rewritten();
    if (map) rewritten.set(source.fileName, { original: source.text, code, map });
    return found;
  });
  return { rewritten, diagnostics };
}

/** Reports `diagnostics` in place of the compiler's own, and has it emit with no check. */
function emitWithout(project: NativeProject, diagnostics: NativeDiagnostic[], pretty: boolean): BuildResult {
  const { native, api, config, configFile } = project;
  const sorted = native.sortAndDeduplicateDiagnostics(diagnostics);
  const skipped = sorted.length > 0 && Boolean(config.options.noEmit || config.options.noEmitOnError);
  const format = pretty ? native.formatDiagnosticsWithColorAndContext : native.formatDiagnostics;
  if (sorted.length === 0) return runTsc(native, pretty, "-p", configFile, "--noCheck");
  process.stdout.write(format(sorted, api));
  if (pretty) process.stdout.write(`\nFound ${sorted.length} error${sorted.length === 1 ? "" : "s"}.\n\n`);
  // Whatever this run has to say, such as a syntax error, was among the above.
  if (!skipped) spawnSync(process.execPath, [native.tsc, "-p", configFile, "--noCheck"], { stdio: "ignore" });
  return { status: skipped ? OUTPUTS_SKIPPED : OUTPUTS_GENERATED, errors: sorted.length };
}

function runTsc(native: Native, pretty: boolean, ...args: string[]): BuildResult {
  const { status, stdout, error } = spawnSync(process.execPath, [native.tsc, ...args, "--pretty", String(pretty)], {
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (error) throw error;
  process.stdout.write(stdout);
  const errors = stripVTControlCharacters(stdout).match(/^(\S.*(\): | - ))?error TS\d+: /gm)?.length ?? 0;
  return { status: status ?? OUTPUTS_SKIPPED, errors };
}
