import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { realPath } from "./paths.js";

/**
 * Gives each file its new bytes. All are first written in full beside their places and only then renamed, so that a
 * full disk or a killed process cuts none short. A link stays a link, and a file keeps its permissions.
 */
export function replaceFiles(files: { file: string; bytes: Buffer }[]): void {
  const moves = files.map(({ file, bytes }) => {
    const target = realPath(file);
    return { file, bytes, target, draft: `${target}.${randomUUID()}.tmp` };
  });
  const forEach = (step: (move: (typeof moves)[number]) => void): void => {
    for (const move of moves)
      try {
        step(move);
      } catch (error) {
        for (const { draft } of moves) if (fs.existsSync(draft)) fs.rmSync(draft);
        throw new DiagnosticError([diagnose(topOf(move.file), "unwritable", (error as Error).message)]);
      }
  };
  forEach(({ bytes, target, draft }) => {
    const old = fs.statSync(target, { throwIfNoEntry: false });
    // A rename would replace a file that is read-only too.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(draft, bytes, { flag: "wx", flush: true });
    if (old && process.getuid?.() === 0) fs.chownSync(draft, old.uid, old.gid);
    if (old) fs.chmodSync(draft, old.mode);
  });
  forEach(({ target, draft }) => fs.renameSync(draft, target));
}
