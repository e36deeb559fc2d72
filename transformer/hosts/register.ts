// `node --import validated-by/register app.ts`
import Module, { type LoadFnOutput } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { isEnabled } from "../options.js";
import { createRewriter } from "./common/rewriter.js";
import { hookRequire } from "./node/commonjs.js";
import { type LoadContext, load } from "./node/load.js";
import { type NodeProject, findProject } from "./node/project.js";
import { warnOfImports } from "./node/required-modules.js";
import { createReader } from "./node/source.js";
import { substituteBriefly } from "./node/substitute.js";

type Next = (url: string, context: LoadContext) => LoadFnOutput;
type RegisterHooks = (hooks: { load(url: string, context: LoadContext, next: Next): LoadFnOutput }) => void;

function register(project: NodeProject): void {
  const rewriter = createRewriter(project.options, project.root);
  const read = createReader(rewriter);
  const { registerHooks } = Module as { registerHooks?: RegisterHooks };
  hookRequire(read, registerHooks ? undefined : (file) => warnOfImports(rewriter, file));
  if (!registerHooks)
    return Module.register(pathToFileURL(path.join(import.meta.dirname, "node/async-hooks.js")), { data: project });
  registerHooks({
    load(url, context, next) {
      const run = load(read, substituteBriefly, url, context);
      let step = run.next();
      while (!step.done) step = run.next(next(url, step.value));
      return step.value;
    },
  });
}

const project = findProject(process.cwd());
if (isEnabled(project.options)) register(project);
