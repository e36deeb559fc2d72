import path from "node:path";
import { diagnose, topOf } from "../diagnostics/diagnostic.js";
import { type Mode, giveNotice, modeOf } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import { mayHaveTags } from "../rewrite.js";
import { traceThroughEarlier } from "../pipeline/source-maps.js";
import { isComponent } from "../source/components.js";
import { printIfEdited } from "./babel/input.js";
import { replaceTree } from "./babel/tree.js";
import type { Babel, File } from "./babel/types.js";
import { seemsToWatch } from "./common/environment.js";
import { lostTags } from "./common/lost-tags.js";
import { type Rewriter, createRewriter, raise } from "./common/rewriter.js";
import { withReachableRuntime } from "./common/runtime.js";
import { readSource } from "./common/source.js";

export type { Options };

export interface BabelPlugin {
  name: string;
  pre?(file: unknown): void;
  visitor: object;
}

/** The callers that run Babel's output, and those that resolve its imports. Any other may write it out as it is. */
const RUNNERS = /^(@babel\/(register|node)|babel-jest)$/;
const BUNDLERS = /^(metro|babel-loader|@rollup\/plugin-babel)$/;
const HELP = "Let Babel have the file first, or use validated-by's plugin for the tool that runs Babel.";

/** The plugin for Babel 7 and 8, and so for React Native and Expo. Its place in the list does not matter. */
export default function validatedBy(api: unknown, options: Options = {}): BabelPlugin {
  assertOptions(options, "validated-by/babel");
  const babel = api as Babel;
  const caller = babel.caller((given) => given?.name) ?? "";
  const mode = JSON.parse(babel.cache.using(modeReader(babel.env(), caller, options))) as Mode;
  if (!mode.enabled) return { name: "validated-by", visitor: {} };
  const rewriters = new Map<string, Rewriter>();
  return {
    name: "validated-by",
    // Not `parserOverride`: only one plugin may use that, and Metro may come with a tree that it parsed itself.
    pre(given) {
      const file = given as File;
      const { root } = file.opts;
      if (!rewriters.has(root)) raise(rewriters.set(root, createRewriter(options, root)).get(root)!.idleIncludes());
      if (addChecks(babel, file, rewriters.get(root)!, caller) && caller && !seemsToWatch()) giveNotice(mode);
    },
    visitor: {},
  };
}

/** Babel keeps a plugin for as long as this gives the same text. Its environment is "development" unless it was set. */
function modeReader(environment: string, caller: string, options: Options): () => string {
  return () => {
    const isSet = environment !== "development" || !!process.env.BABEL_ENV || caller === "metro";
    const production = isSet ? environment === "production" : undefined;
    return JSON.stringify(modeOf(options, { production, writes: !RUNNERS.test(caller) }));
  };
}

function addChecks(babel: Babel, file: File, rewriter: Rewriter, caller: string): boolean {
  const { code: original = "", ast, opts } = file;
  const name = nameOf(file);
  if (!rewriter.accepts(name)) return false;
  if (caller && original && lostTags(readSource(name) ?? original, original, name))
    raise([diagnose(topOf(name), "compiledFirst", HELP)]);
  if (!mayHaveTags(original || (ast.comments ?? []).map(({ value }) => value).join("\n"))) return false;

  const keepsModules = opts.caller?.supportsStaticESM;
  const format = ast.program.sourceType === "script" ? "commonjs" : keepsModules ? "module" : undefined;
  const printed = printIfEdited(babel, file);
  const result = rewriter.rewrite(printed?.code ?? original, name, format);
  raise(result.diagnostics);
  const resolves = RUNNERS.test(caller) || BUNDLERS.test(caller);
  const importsUrls = !!keepsModules && RUNNERS.test(caller);
  const { code, map } = resolves
    ? withReachableRuntime(result, name, keepsModules ? "module" : "commonjs", importsUrls)
    : result;
  if (!map) return false;
  const text = original || printed!.code;
  replaceTree(babel, file, {
    original: text,
    code,
    map: printed && original ? traceThroughEarlier(map, printed.map) : map,
  });
  return true;
}

/** The file's name, or for a component's script or a bare text, one that gives the parser its language. */
function nameOf({ opts: { filename, root, parserOpts } }: File): string {
  if (filename && !isComponent(filename)) return filename;
  const syntax = parserOpts.plugins?.flat() ?? [];
  const extension = !syntax.includes("typescript") ? "js" : syntax.includes("jsx") ? "tsx" : "ts";
  return path.join(filename ?? root, `script.${extension}`);
}
