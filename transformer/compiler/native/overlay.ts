// TypeScript 7 has no hook into `tsc`. So `tsc` writes its own output, and the tagged files' part is then replaced.
import fs from "node:fs";
import path from "node:path";
import { holdsChecks } from "../../emit/marker.js";
import type { Rewritten } from "../../pipeline/source-maps.js";
import { restoreMap } from "../source-maps.js";
import { type NativeProject, createProgram } from "./project.js";

interface BuildInfo {
  fileNames?: string[];
  affectedFilesPendingEmit?: (number | number[])[];
  checkPending?: boolean;
}

/** Writes the checked JavaScript and maps of the files in `rewritten`, by source file. */
export function writeChecks(project: NativeProject, rewritten: Map<string, Rewritten>): void {
  if (rewritten.size === 0) return;
  markBuildInfo(project, [...rewritten.keys()]);
  const texts = [...rewritten].map(([name, { code }]): [string, string] => [name, code]);
  const { outputFiles } = createProgram(project, texts).getJavaScriptEmit([...rewritten.keys()]);
  for (const [name, { text, sourceFileName = "" }] of outputFiles)
    if (isOutput(name, sourceFileName)) fs.writeFileSync(name, restoreMap(name, text, [rewritten.get(sourceFileName)]));
}

/** Another tsconfig may have written checks to the same folder, which this one's build info cannot know. */
export function removeChecks({ program, tagged }: NativeProject): void {
  if (tagged.length === 0) return;
  const { outputFiles } = program.getJavaScriptEmit(tagged.map(({ fileName }) => fileName));
  const stale = [...outputFiles].filter(
    ([name, file]) => isOutput(name, file.sourceFileName ?? "") && holdsChecks(fs.readFileSync(name)),
  );
  for (const name of stale.flatMap(([script]) => [script, `${script}.map`]))
    if (outputFiles.has(name)) fs.writeFileSync(name, outputFiles.get(name)!.text);
}

/** Only what `tsc` did write is replaced. It refuses to write over a JavaScript source, and so must this. */
function isOutput(name: string, source: string): boolean {
  return name !== source && fs.existsSync(name);
}

/** Records that the files are still to be emitted, so that no later build takes the checked output for its own. */
function markBuildInfo({ api, config }: NativeProject, files: string[]): void {
  const file = api.getTsBuildInfoEmitOutputFilePath({ ...config.options, incremental: true });
  if (!file || !fs.existsSync(file)) return;
  let info: BuildInfo;
  try {
    info = JSON.parse(fs.readFileSync(file, "utf8")) as BuildInfo;
  } catch {
    return; // The compiler cannot read it either, and so builds everything.
  }
  // Names are stored in lower case where the file system ignores case.
  const wanted = new Set(files.map((name) => path.resolve(name).toLowerCase()));
  const ids = (info.fileNames ?? []).flatMap((name, index) =>
    wanted.has(path.resolve(path.dirname(file), name).toLowerCase()) ? [index + 1] : [],
  );
  const others = (info.affectedFilesPendingEmit ?? []).filter((entry) => !ids.includes([entry].flat()[0]!));
  const mark = info.fileNames ? { affectedFilesPendingEmit: [...others, ...ids] } : { checkPending: true };
  fs.writeFileSync(file, JSON.stringify({ ...info, ...mark }));
}
