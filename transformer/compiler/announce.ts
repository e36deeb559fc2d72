// What a compiler's host tells the user of the build as a whole.
import { type Diagnostic, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { canImportPackage } from "../files/can-import.js";
import { idleIncludes } from "../options/idle-includes.js";
import { giveNotice } from "../options/mode.js";
import { printWarnings } from "./reporting.js";
import type { Settings } from "./settings.js";

/** A watcher makes a program for each change, and ts-node one for each file. */
const told = new Set<string>();

function warnOnce(warnings: Diagnostic[]): void {
  for (const warning of warnings) {
    const key = warning.file + warning.message;
    if (!told.has(key)) printWarnings([warning]);
    told.add(key);
  }
}

/** `files` are all those of the build, where the host knows them. */
export function warnOfIdleIncludes({ enabled, options, root, configFile }: Settings, files?: string[]): void {
  if (enabled) warnOnce(idleIncludes(options, root, configFile, files));
}

/** For a build whose output holds checks. */
export function announceChecks(settings: Settings): void {
  const { configFile } = settings;
  if (!canImportPackage(configFile)) warnOnce([diagnose(topOf(configFile), "runtimeOutOfReach")]);
  giveNotice(settings);
}
