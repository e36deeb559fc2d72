// Where an import leads: to a file of the project, which is bundled, or to a package, which is not.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { packageType } from "../../../files/package-type.js";
import type { Compilation } from "../workspace.js";
import { aliasTargets, packageTargets, sourceOfOutput } from "./references.js";

const OUR_RUNTIME: Record<string, string> = { "validated-by": "index.js", "validated-by/runtime": "generated.js" };

/** The first of `compilations` is the one whose options the bundler has. The others are those that it refers to. */
export function resolvePlugin(compilations: Compilation[]): Plugin {
  const known = new Map<string, Promise<OnResolveResult | undefined>>();
  return {
    name: "resolve",
    setup(host) {
      host.onResolve({ filter: /.*/, namespace: "required" }, ({ path: file }) => ({ path: file, external: true }));
      // Through this stub, a CommonJS package gets the named and default imports that a compiler would give it.
      host.onLoad({ filter: /.*/, namespace: "required" }, ({ path: file }) => ({
        contents: `module.exports = require(${JSON.stringify(file)});`,
      }));
      // A relative path needs a look only if it may lead into the output of another project.
      host.onResolve({ filter: compilations.length > 1 ? /^([^./]|\.\.\/)/ : /^[^./]/ }, (args) => {
        if (args.pluginData) return undefined;
        const key = JSON.stringify([args.path, args.kind, args.resolveDir]);
        if (!known.has(key)) known.set(key, resolve(host, args, compilations));
        return known.get(key);
      });
    },
  };
}

async function resolve(
  host: PluginBuild,
  args: OnResolveArgs,
  compilations: Compilation[],
): Promise<OnResolveResult | undefined> {
  const { path: specifier, kind, importer, resolveDir } = args;
  // The project may have another copy of the runtime, or none.
  if (Object.hasOwn(OUR_RUNTIME, specifier))
    return {
      path: path.join(import.meta.dirname, "../../../../../cjs/runtime", OUR_RUNTIME[specifier]!),
      namespace: "required",
    };
  const find = (target: string): ReturnType<PluginBuild["resolve"]> =>
    host.resolve(target, { kind, importer, resolveDir, pluginData: true });

  // Types are read from the sources of a project that is referred to. So is its code, whether it is built or not.
  const referred = compilations.slice(1);
  const owner = compilations.find(({ files }) => files.has(importer)) ?? compilations[0];
  const isRelative = specifier.startsWith(".");
  const aliased = owner && referred.length > 0 && !isRelative ? aliasTargets(owner, specifier) : [];
  for (const target of isRelative
    ? [path.resolve(resolveDir, specifier)]
    : [...aliased, ...packageTargets(referred, specifier)]) {
    const source = sourceOfOutput(referred, target) ?? (aliased.includes(target) ? (await find(target)).path : "");
    if (source) return { path: source };
  }

  const found = await find(specifier);
  const isPackage = /[\\/]node_modules[\\/].*\.([cm]?js|node)$/.test(found.path);
  if (found.errors.length > 0 && packageTargets(referred, specifier).length > 0)
    return { errors: [{ text: `Could not resolve "${specifier}". Build the project that it belongs to.` }] };
  if (found.errors.length > 0 || found.external || !isPackage) return undefined;
  if (kind === "require-call" || !isEsModule(found.path)) return { path: found.path, namespace: "required" };
  // Under Yarn's Plug'n'Play only a loader can import a package, and that cannot run within the child's limits.
  if (process.versions.pnp) return undefined;
  return { path: pathToFileURL(found.path).href, external: true };
}

const isEsModule = (file: string): boolean =>
  file.endsWith(".mjs") || (file.endsWith(".js") && packageType(file) === "module");
