// What a user does in an editor, on the project in fixtures/compiler/editor.
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { config, fixture } from "../compiler/support.ts";
import { PLUGIN, createProject } from "../support/project.ts";
import { startServer } from "./tsserver.mjs";

export const ENTRY = { name: "validated-by/editor", ...PLUGIN };

export const LOG = ["--logVerbosity", "terse", "--logFile", "tsserver.log"];

/** tsserver 5.4 loads only a whole package, so there the user makes one that stands for the plugin. */
const STAND_IN = { "node_modules/validated-by-editor/index.js": 'module.exports = require("validated-by/editor");' };

/** One server for the tests of a `describe`. After each, edits are undone, and the log must hold no failure of ours. */
export function useEditor(parent: string, version: string) {
  const files = fixture("editor");
  files["src/legacy.js"] = files["src/legacy.js"].replaceAll("\n", "\r\n");
  const name = version === "5.4" ? "validated-by-editor" : ENTRY.name;
  const options = { plugins: [{ ...ENTRY, name }], allowJs: true, checkJs: true };
  const project = createProject(
    { ...files, ...STAND_IN, "src/scratch.ts": "", "tsconfig.json": config(options) },
    parent,
  );
  const editor = { project } as ReturnType<typeof actionsOf> & { project: typeof project };
  const flags = name === ENTRY.name ? LOG : [...LOG, "--pluginProbeLocations", project.folder];
  beforeAll(() => void Object.assign(editor, actionsOf(startServer(parent, project.folder, flags))));
  afterEach(async () => {
    for (const file of [...Object.keys(files), "src/scratch.ts"]) await editor.type(file);
    expect(project.read("tsserver.log")).not.toContain("validated-by: ");
  });
  afterAll(() => editor.stop());
  return editor;
}

export function actionsOf(server: ReturnType<typeof startServer>) {
  const { request, nameOf, textOf, slice, edited } = server;
  const lineOf = (name: string, line: number) => textOf(name).split(/\r?\n/)[line - 1].trim();

  /** The lines that some edits change, as they read afterwards. */
  const changedLines = (name: string, edits) => {
    const before = new Set(textOf(name).split(/\r?\n/));
    return edited(name, edits)
      .split(/\r?\n/)
      .filter((line) => line && !before.has(line))
      .map((line) => line.trim());
  };
  const byFile = (changes) =>
    Object.fromEntries(
      changes.map(({ fileName, textChanges }) => [nameOf(fileName), changedLines(fileName, textChanges)]),
    );

  async function diagnostics(name: string, kind = "semantic") {
    const { file } = await server.type(name, textOf(name));
    return request(`${kind}DiagnosticsSync`, { file });
  }

  return {
    ...server,
    byFile,
    diagnostics,
    /** Replaces a piece of a file, without saving. Gives the position of the cursor in the new piece. */
    edit(name: string, piece: string, replacement: string) {
      expect(textOf(name)).toContain(piece);
      return server.type(
        name,
        textOf(name).replace(piece, () => replacement),
      );
    },
    /** As `check` prints them: `file:line:column code`. */
    problems: async (name: string) =>
      (await diagnostics(name)).map(
        ({ start, code }) => `${name}:${start.line}:${start.offset} ${String(code).replace(/^99/, "VB")}`,
      ),
    unused: async (name: string, kind = "suggestion") =>
      (await diagnostics(name, kind)).filter((each) => each.reportsUnnecessary).map((each) => slice(name, each)),
    completions: async (place, more = {}) =>
      (await request("completionInfo", { ...place, ...more }))?.entries.map(({ name }) => name) ?? [],
    /** Each as `file: line of text`. */
    lines: (spans) => spans.map(({ file, start }) => `${nameOf(file)}: ${lineOf(file, start.line)}`),
    /** The changed lines of each file, or why there are none. */
    async rename(place, name: string) {
      const { info, locs } = await request("rename", place);
      if (!info.canRename) return info.localizedErrorMessage;
      const edit = ({ prefixText = "", suffixText = "", ...span }) => ({
        ...span,
        newText: prefixText + name + suffixText,
      });
      return byFile(locs.map((group) => ({ fileName: group.file, textChanges: group.locs.map(edit) })));
    },
    /** The lines that each quick fix for a file's first problem writes. */
    async fixes(name: string) {
      const [{ start, end, code }] = (await diagnostics(name)).filter((each) => each.source === "validated-by");
      const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
      const actions = await request("getCodeFixes", { file: server.at(name), ...range, errorCodes: [code] });
      return actions.map(({ changes }) => byFile(changes)[name].join("\n"));
    },
    async organised(name: string, mode = "All") {
      const { file } = await server.type(name, textOf(name));
      const [edit] = await request("organizeImports", { scope: { type: "file", args: { file } }, mode });
      return edited(name, edit?.textChanges ?? []).match(/^import .*;/gm);
    },
  };
}
