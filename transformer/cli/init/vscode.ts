// VS Code runs a TypeScript of its own, which cannot find the editor's plugin. These settings make it offer the project's.
import fs from "node:fs";
import path from "node:path";
import { DiagnosticError } from "../../diagnostics/diagnostic.js";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { editText } from "../../files/text.js";
import { relativePath } from "../../files/paths.js";
import { shownPath } from "../terminal.js";
import type { Edit } from "./edits.js";
import { parseRoot, setField, startFile } from "./json-edit.js";
import type { Survey } from "./survey.js";

const CHOOSE =
  'In VS Code, allow the workspace\'s TypeScript when it asks, or run "TypeScript: Select TypeScript Version".';

export function vsCodeEdits({ root, typescript, isPnp }: Survey): Edit[] {
  if (!typescript) return [];
  if (isPnp) return [{ note: 'For tags in VS Code, run "yarn dlx @yarnpkg/sdks vscode".' }, { note: CHOOSE }];
  const workspace = workspaceOf(root);
  const file = path.join(workspace, ".vscode/settings.json");
  const installed = findUp(root, "node_modules/typescript") ?? path.join(root, "node_modules/typescript");
  const lib = `${relativePath(workspace, path.dirname(installed))}/typescript/lib`;
  // Each has two names: that of today's VS Code, and the one that older releases and their forks know.
  const wanted: [names: string[], value: unknown][] = [
    [["js/ts.tsdk.path", "typescript.tsdk"], lib],
    [["js/ts.tsdk.promptToUseWorkspaceVersion", "typescript.enablePromptUseWorkspaceTsdk"], true],
  ];
  const exists = fs.existsSync(file);
  const settings = exists ? readSettings(file) : {};
  if (!settings) return [{ note: `${shownPath(file)} cannot be read. Set "js/ts.tsdk.path" there to "${lib}".` }];

  const missing = wanted
    .filter(([names]) => !names.some((name) => name in settings))
    .flatMap(([names, value]) => names.map((key) => ({ key, value })));
  if (missing.length === 0) return [];
  const bytes = editText(exists ? fs.readFileSync(file) : Buffer.alloc(0), (text) =>
    missing.reduce(
      (edited, { key, value }) => setField(edited, parseRoot(edited)!, key, value),
      parseRoot(text) ? text : startFile(text, "{\n}"),
    ),
  );
  const additions = missing.map(({ key, value }) => ({ key, added: JSON.stringify(value) }));
  return [{ file, additions, bytes }, { note: CHOOSE }];
}

/** The folder that the user most likely opens: the nearest of the repository that has settings, or else the package's. */
function workspaceOf(root: string): string {
  const [settings, repository] = [findUp(root, ".vscode/settings.json"), findUp(root, ".git")];
  const folder = settings && path.resolve(settings, "../..");
  return folder && repository && !path.relative(path.dirname(repository), folder).startsWith("..") ? folder : root;
}

/** VS Code puts up with a broken file, so that is no reason to leave the build without its entry. */
function readSettings(file: string): object | undefined {
  try {
    return readJson(file);
  } catch (error) {
    if (error instanceof DiagnosticError) return undefined;
    throw error;
  }
}
