// The language service that the editor gets: tsserver's own, with the features' methods in front.
import type ts from "typescript";
import type { TypeScript } from "../compiler/classic/internals.js";
import { isSupported } from "../compiler/locate.js";
import { describe, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { completion } from "./features/completion.js";
import { diagnostics } from "./features/diagnostics.js";
import { fixes } from "./features/fixes.js";
import { navigation } from "./features/navigation.js";
import { references } from "./features/references.js";
import { rename } from "./features/rename.js";
import { unused } from "./features/unused.js";
import { createWorkspace } from "./workspace.js";

type Methods = Record<string, (...given: unknown[]) => unknown>;

const ENABLED = Symbol.for("validated-by.editor");
const FEATURES = [completion, diagnostics, fixes, navigation, references, rename, unused];

export function withTags(ts: TypeScript, info: ts.server.PluginCreateInfo): ts.LanguageService {
  const { languageService, languageServiceHost, project } = info;
  const log = (text: string): void => project.projectService.logger.msg(`validated-by: ${text}`, ts.server.Msg.Err);
  if (!isSupported(ts.version)) {
    log(describe(diagnose(topOf(project.getProjectName()), "unsupportedTypeScript", ts.version)));
    return languageService;
  }
  // tsserver enables a project's plugins again whenever it reloads the tsconfig, on top of those that it has.
  if (ENABLED in project) return languageService;
  Object.assign(project, { [ENABLED]: true });
  // A copy, since a later plugin may change the object that it is given.
  const own = { ...languageService };
  const workspace = createWorkspace(ts, own, languageServiceHost);
  const ours = FEATURES.flatMap((feature) => Object.entries(feature(workspace) as Methods));

  const guarded = ours.map(([name, method]) => [
    name,
    (...given: unknown[]): unknown => {
      try {
        return method(...given);
      } catch (error) {
        if (error instanceof ts.OperationCanceledException) throw error;
        const reason = error instanceof Error ? error.stack : String(error);
        log(`${name} failed: ${reason}`);
        workspace.release();
        return (own as unknown as Methods)[name]!(...given);
      }
    },
  ]);
  return {
    ...own,
    ...Object.fromEntries(guarded),
    cleanupSemanticCache() {
      workspace.release();
      own.cleanupSemanticCache();
    },
    dispose() {
      workspace.release();
      own.dispose();
    },
  };
}
