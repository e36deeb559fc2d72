// An incremental build knows nothing of the mode. These are the ways in which it is made to notice a change of it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import type ts from "typescript";
import { diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { holdsChecks } from "../../emit/marker.js";
import { version } from "../../files/version.js";
import { printWarnings } from "../reporting.js";
import type { PluginEntry } from "../settings.js";
import { type SourceFile, type TypeScript, configFilesOf } from "./internals.js";
import { type ClassicProject, pathOf } from "./project.js";

const STAMPS = / validated-by:.*/;
const ONCE = " validated-by:once";

export function guardAgainstStaleOutput(project: ClassicProject): void {
  // A language service has versions too, but would parse a stamped file again at every request.
  if (project.host.getCancellationToken) return;
  stampVersions(project);
  markBuildInfo(project);
  if (project.settings.options.enabled !== false) backdateBuildInfo(project);
}

/** Before 5.6, `-b` judges a project that is not incremental by the times of its outputs, and those are the user's. */
export function warnIfSkippable(ts: TypeScript, options: ts.CompilerOptions, entry: PluginEntry): void {
  const [config] = configFilesOf(options);
  if (!config || entry.enabled !== undefined || options.incremental || options.composite || options.noEmit) return;
  if (/^5\.[45]\./.test(ts.version) && /^--?(b|build)$/i.test(process.argv[2] ?? ""))
    printWarnings([diagnose(topOf(config), "mayBeSkipped", ts.version)]);
}

/** In a checked build a tagged file has another version, so any other build, plain `tsc` too, emits it again. */
function stampVersions(project: ClassicProject): void {
  const { enabled, options } = project.settings;
  const digest = createHash("sha256").update(JSON.stringify([version(), options]));
  const stamp = enabled ? ` validated-by:${digest.digest("hex").slice(0, 12)}` : "";
  const distrusted = recordsUnusedNames(project);
  const versioned = [...project.tagged].filter((file) => file.version !== undefined);
  const unstamp = (): void => versioned.forEach((file) => (file.version = file.version!.replace(STAMPS, "")));
  unstamp();
  for (const file of versioned) file.version += stamp + (distrusted || holdsOtherMode(project, file) ? ONCE : "");

  // A builder sets this once it has read the versions. Left stamped, they would never match a watcher's own again.
  Object.defineProperty(project.program, "getBuildInfo", {
    configurable: true,
    set(value: unknown) {
      Object.defineProperty(this, "getBuildInfo", { value, writable: true });
      unstamp();
    },
  });
}

/** Another tsconfig may have written to the same folder, which this one's build info cannot know. */
function holdsOtherMode(project: ClassicProject, file: SourceFile): boolean {
  const { ts, program, host, settings } = project;
  const options = program.getCompilerOptions();
  if (options.noEmit || options.emitDeclarationOnly || !options.configFilePath) return false;
  const name = pathOf(project, file).replaceAll("\\", "/");
  const config = {
    options: { ...options, rootDir: program.getCommonSourceDirectory() || options.rootDir },
    fileNames: [name],
    errors: [],
  };
  const [output] = ts.getOutputFileNames(config, name, !host.useCaseSensitiveFileNames());
  if (output === undefined || !fs.existsSync(output)) return false;
  const checked = holdsChecks(fs.readFileSync(output));
  return checked ? !settings.enabled : settings.enabled && project.rewritten(file).map !== null;
}

/** Plain `tsc` records a name that only a tag uses as an error, and a production build would repeat it unasked. */
function recordsUnusedNames({ ts, program, settings }: ClassicProject): boolean {
  const options = program.getCompilerOptions();
  if (settings.enabled || !(options.noUnusedLocals || options.noUnusedParameters)) return false;
  const file = ts.getTsBuildInfoEmitOutputFilePath(options);
  return file !== undefined && fs.existsSync(file) && /"reportsUnnecessary":true/.test(fs.readFileSync(file, "utf8"));
}

/** `checkPending` keeps `tsc -b` from skipping a checked project, even one whose files were restored from a cache. */
function markBuildInfo({ program, settings, tagged }: ClassicProject): void {
  if (tagged.size === 0) return;
  const emitBuildInfo = program.emitBuildInfo;
  program.emitBuildInfo = (write = program.writeFile, token) =>
    emitBuildInfo((name, text, ...rest) => {
      const kept = text.replaceAll(ONCE, "");
      write(name, settings.enabled ? JSON.stringify({ ...JSON.parse(kept), checkPending: true }) : kept, ...rest);
    }, token);
}

/**
 * `tspc -b` loads no plugin for a project that is up to date, so it would not see the mode change. It does load a
 * project whose build info is older than its tsconfig, and a file's time, unlike its bytes, may change in production.
 */
function backdateBuildInfo({ ts, program, tagged }: ClassicProject): void {
  const options: ts.CompilerOptions = program.getCompilerOptions();
  const [config] = configFilesOf(options);
  if (!config || tagged.size === 0) return;
  // A project that is not incremental has build info under `-b` alone, but a build without `-b` outdates it too.
  const file = ts.getTsBuildInfoEmitOutputFilePath({ ...options, incremental: true });
  if (!file || (options.noEmit && !ts.getTsBuildInfoEmitOutputFilePath(options))) return;
  const backdate = (): void => {
    process.off("exit", backdate);
    try {
      const time = new Date(Math.max(0, fs.statSync(config).mtimeMs - 2000));
      fs.utimesSync(file, time, time);
    } catch {
      // With no build info, nothing is skipped.
    }
  };
  // The compiler touches the file last of all. Then it either exits at once or waits for changes.
  if (process.listenerCount("exit") === process.getMaxListeners())
    process.setMaxListeners(process.getMaxListeners() * 2);
  process.on("exit", backdate);
  setImmediate(backdate).unref();
}
