// A file can reach the engine past every hook: it was loaded before us, or a runner evaluates it with `vm`.
// The engine's own list of scripts shows each such file, whatever the way.
import fs from "node:fs";
import type * as Inspector from "node:inspector";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { type Diagnostic, diagnose, format, topOf } from "../../diagnostics/diagnostic.js";
import { holdsChecks } from "../../emit/marker.js";
import { mayHaveTags } from "../../rewrite.js";
import { type Rewriter, raise } from "../common/rewriter.js";
import { readSource } from "../common/source.js";

const TOO_LATE = "Load validated-by/register first, with --import on the command line or in NODE_OPTIONS.";
const BYPASSED = "Add validated-by to the tool that loads this file, or exclude the file.";

/** Throws for each tagged file that was loaded before now, and fails the process at its end for any other that we missed. */
export function guardAgainstUnseen(rewriter: Rewriter): void {
  const { permission } = process as { permission?: unknown };
  if (!process.features.inspector || permission) return;
  const { Session } = createRequire(import.meta.filename)("node:inspector") as typeof Inspector;

  const session = new Session();
  const early = uncheckedFiles(session, rewriter, TOO_LATE);
  session.disconnect();
  raise(early);

  process.once("exit", (status) => {
    // This session stays open, since closing it would wipe the counters of V8 coverage before they are written.
    const missed = status === 0 ? uncheckedFiles(new Session(), rewriter, BYPASSED) : [];
    for (const diagnostic of missed) process.stderr.write(`${format(diagnostic)}\n`);
    if (missed.length > 0) process.exitCode = 1;
  });
}

function uncheckedFiles(session: Inspector.Session, rewriter: Rewriter, help: string): Diagnostic[] {
  // Node may compile a file's own text just to learn its format, so one checked script among several is enough.
  const isChecked = (ids: string[]): boolean => ids.some((id) => holdsChecks(sourceOf(session, id)));
  return [...scriptsByFile(session)]
    .filter(([file, ids]) => {
      const source = (rewriter.accepts(file) && readSource(file)) || "";
      return mayHaveTags(source) && !isChecked(ids) && !wasEdited(file) && rewriter.rewrite(source, file).map !== null;
    })
    .map(([file]) => diagnose(topOf(file), "compiledFirst", help));
}

/** A file that was saved while the process ran may have had no tags when it was loaded. */
const wasEdited = (file: string): boolean => fs.statSync(file).mtimeMs > performance.timeOrigin;

/** A session on its own thread answers at once. A URL with a query is left out, as in load.ts: it may be a mock's. */
function scriptsByFile(session: Inspector.Session): Map<string, string[]> {
  const scripts = new Map<string, string[]>();
  session.connect();
  session.on("Debugger.scriptParsed", ({ params: { url, scriptId } }) => {
    if (!url.startsWith("file:///") || url.includes("?")) return;
    const file = fileURLToPath(url);
    scripts.set(file, [...(scripts.get(file) ?? []), scriptId]);
  });
  session.post("Debugger.enable");
  session.post("Debugger.setSkipAllPauses", { skip: true });
  session.removeAllListeners();
  return scripts;
}

function sourceOf(session: Inspector.Session, scriptId: string): string {
  let source = "";
  session.post(
    "Debugger.getScriptSource",
    { scriptId },
    (error, answer) => void (source = error ? "" : answer.scriptSource),
  );
  return source;
}
