// `node --import validated-by/register app.ts`
import path from "node:path";
import { isMainThread } from "node:worker_threads";
import { idleIncludes } from "../options/idle-includes.js";
import { isEnabled } from "../options/mode.js";
import { createRewriter, raise } from "./common/rewriter.js";
import { hookRequire } from "./node/commonjs.js";
import { hookDeno, isDeno } from "./node/deno.js";
import { hookImports, hooksRequiredModules } from "./node/imports.js";
import { type NodeProject, findProject } from "./node/project.js";
import { warnOfImports } from "./node/required-modules.js";
import { createReader } from "./node/source.js";
import { guardAgainstUnseen } from "./node/unseen.js";

function register(project: NodeProject): void {
  const { options, root } = project;
  if (isMainThread) raise(idleIncludes(options, root, path.join(root, "package.json")));
  const rewriter = createRewriter(options, root);
  const read = createReader(rewriter);
  if (isDeno) return hookDeno(read);
  guardAgainstUnseen(rewriter);
  hookRequire(read, hooksRequiredModules ? undefined : (file) => warnOfImports(rewriter, file));
  hookImports(read, project);
}

const project = findProject(process.cwd());
if (isEnabled(project.options)) register(project);
