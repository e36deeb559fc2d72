import { diagnose, topOf } from "../diagnostics/diagnostic.js";
import { giveNotice, modeOf } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import { mayHaveTags } from "../rewrite.js";
import { isComponent } from "../source/components.js";
import { webpackEnvironment } from "./common/environment.js";
import { lostTags } from "./common/lost-tags.js";
import { createRewriter } from "./common/rewriter.js";
import { readSource } from "./common/source.js";
import { rewriteModule } from "./webpack/before.js";
import { type LoaderContext, report, rewriterFor } from "./webpack/context.js";
import { isProductionMode } from "./webpack/plugin.js";
import { leaveChain, restoreSource, typeChecker } from "./webpack/ts-loader.js";

export type { Options };

export const raw = true;

const HELP = 'Loaders run from last to first: list validated-by/loader last, or give its rule enforce: "pre".';
let hasCheckedIncludes = false;

/** A plain loader, for tools that take webpack's loaders and not its plugins. It must run before any compiler. */
export default function validatedBy(this: LoaderContext, content: Buffer, inputMap?: unknown, meta?: unknown): void {
  const options = this.getOptions();
  assertOptions(options, "validated-by/loader");
  const production = this.mode === undefined ? undefined : isProductionMode(this.mode);
  const mode = modeOf(options, { production, writes: this._compiler?.watchMode === false, env: webpackEnvironment() });
  const source = content.toString().replace(/^\uFEFF/, "");
  // A cache knows nothing of the variables that may decide the mode.
  if (options.enabled === undefined && mayHaveTags(source)) this.cacheable(false);
  if (!mode.enabled) return this.callback(null, content, inputMap, meta);
  if (!hasCheckedIncludes) report(this, createRewriter(options, this.rootContext).idleIncludes());
  hasCheckedIncludes = true;

  const file = this.resourcePath;
  if (!isComponent(file) && rewriterFor(this) && lostTags(readSource(file) ?? source, source, file))
    report(this, [diagnose(topOf(file), "compiledFirst", HELP)]);
  const rewritten = rewriteModule(this, source);

  restoreLater(this, rewritten && source);
  if (!rewritten) return this.callback(null, content, inputMap, meta);
  giveNotice(mode);
  this.callback(null, rewritten.code, rewritten.map);
}

/** Does what the plugin's last loader does for ts-loader, once every module has been compiled. */
function restoreLater(context: LoaderContext, source: string | undefined): void {
  const checker = typeChecker(context);
  if (!checker) return;
  // By then, webpack has emptied the context.
  const copy = Object.create(context, Object.getOwnPropertyDescriptors(context)) as LoaderContext;
  context._compilation?.hooks?.finishModules.tap("validated-by", () => {
    leaveChain(copy, import.meta.filename);
    if (source !== undefined) restoreSource(copy, checker, source);
  });
}
