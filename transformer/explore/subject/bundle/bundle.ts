// The user's code, with its checks, as one ES module. Packages stay outside it, so that they load as they always do.
import path from "node:path";
import { pathToFileURL } from "node:url";
import {
  type BuildFailure,
  type Loader,
  type OnResolveArgs,
  type OnResolveResult,
  type PluginBuild,
  build,
} from "esbuild";
import { readText } from "../../../files/text.js";
import { packageType } from "../../../files/package-type.js";
import type { Options } from "../../../options.js";
import { relativePath } from "../../../paths.js";
import { rewrite } from "../../../rewrite.js";
import { type Transpile, metadataTranspiler } from "./metadata.js";

export interface BundleRequest {
  /** The bundle exports `modules`: for each of these, a function that imports it. */
  files: string[];
  config: string | undefined;
  /** The options with which to add checks to a file, if it is to have any. */
  optionsFor(file: string): Options | undefined;
}

/** The name under which the bundle shows in a stack. */
const BUNDLE = "explored-code.js";
const ASSETS = "css scss sass less svg png jpg jpeg gif webp avif ico woff woff2 html".split(" ");
const OUR_RUNTIME: Record<string, string> = { "validated-by": "index.js", "validated-by/runtime": "generated.js" };
/** A module's own place, which bundling would lose. */
const HERE = {
  __dirname: "__here.dirname",
  __filename: "__here.filename",
  "import.meta.url": "__here.url",
  "import.meta.dirname": "__here.dirname",
  "import.meta.filename": "__here.filename",
};

export async function bundle(request: BundleRequest, metadata = true): Promise<{ code: string } | { problem: string }> {
  const imports = request.files.map((file) => `() => import(${JSON.stringify(file)})`);
  const from = JSON.stringify(request.files.at(-1));
  try {
    const { outputFiles } = await build({
      stdin: { contents: `export const modules = [${imports.join(", ")}];`, resolveDir: process.cwd() },
      bundle: true,
      write: false,
      format: "esm",
      platform: "node",
      target: `node${process.versions.node}`,
      // With these left out, esbuild would pick a package's build for bundlers, which Node may be unable to load.
      conditions: [],
      keepNames: true,
      tsconfig: request.config,
      jsx: "automatic",
      loader: Object.fromEntries(ASSETS.map((extension) => [`.${extension}`, "empty"])),
      define: { ...HERE, "import.meta.env": "process.env" },
      banner: { js: `const require = process.getBuiltinModule("module").createRequire(${from});` },
      footer: { js: `//# sourceURL=${BUNDLE}` },
      logLevel: "silent",
      plugins: [{ name: "explore", setup: (host) => setUp(host, request, metadata) }],
    });
    return { code: outputFiles[0]!.text };
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first) throw error;
    // In an ES module, the metadata for a decorator may import what is only a type.
    if (metadata && first.text.startsWith("No matching export")) return bundle(request, false);
    return { problem: first.location ? `${first.location.file}:${first.location.line}: ${first.text}` : first.text };
  }
}

function setUp(host: PluginBuild, { optionsFor, config }: BundleRequest, metadata: boolean): void {
  let transpiler: Promise<Transpile | undefined> | undefined;
  host.onResolve({ filter: /.*/, namespace: "required" }, ({ path: file }) => ({ path: file, external: true }));
  host.onResolve({ filter: /^[^./]/ }, (args) => (args.pluginData ? undefined : resolvePackage(host, args)));
  // Through this stub, a CommonJS package gets the named and default imports that a compiler would give it.
  host.onLoad({ filter: /.*/, namespace: "required" }, ({ path: file }) => ({
    contents: `module.exports = require(${JSON.stringify(file)});`,
  }));
  host.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, async ({ path: file }) => {
    const options = optionsFor(file);
    let code = readText(file).replace(/^#!.*/, "");
    if (options) code = rewrite(code, relativePath(process.cwd(), file), options).code;
    if (/__dirname|__filename|import\.meta/.test(code)) {
      const here = { filename: file, dirname: path.dirname(file), url: pathToFileURL(file).href };
      code = `const __here = ${JSON.stringify(here)};${code}`;
    }
    // Injectors and ORMs read the types that only TypeScript's own compiler writes beside decorators.
    const compiled =
      metadata && /\.[cm]?tsx?$/.test(file) && /^\s*@\w|[(,;{]\s*@\w/m.test(code)
        ? (await (transpiler ??= metadataTranspiler(config)))?.(code, file)
        : undefined;
    if (compiled) return { contents: compiled, loader: "jsx" };
    const loader: Loader = /\.[cm]?ts$/.test(file) ? "ts" : file.endsWith(".tsx") ? "tsx" : "jsx";
    return { contents: code, loader };
  });
}

async function resolvePackage(host: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
  // The project may have another copy of the runtime, or none.
  if (Object.hasOwn(OUR_RUNTIME, args.path))
    return {
      path: path.join(import.meta.dirname, "../../../../../cjs/runtime", OUR_RUNTIME[args.path]!),
      namespace: "required",
    };
  const { kind, importer, resolveDir } = args;
  const found = await host.resolve(args.path, { kind, importer, resolveDir, pluginData: true });
  const isPackage = /[\\/]node_modules[\\/].*\.([cm]?js|node)$/.test(found.path);
  if (found.errors.length > 0 || found.external || !isPackage) return undefined;
  if (kind === "require-call" || !isEsModule(found.path)) return { path: found.path, namespace: "required" };
  return { path: pathToFileURL(found.path).href, external: true };
}

const isEsModule = (file: string): boolean =>
  file.endsWith(".mjs") || (file.endsWith(".js") && packageType(file) === "module");
