// The files that a package would publish, by npm's own library. `npm pack --dry-run` would run the package's scripts.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { projectFiles } from "../../files/walk.js";

export interface Manifest {
  [field: string]: unknown;
  dependencies?: object;
  optionalDependencies?: object;
  directories?: { bin?: unknown };
  publishConfig?: { directory?: unknown };
}

/** The part of npm's tree of installed packages that npm-packlist reads. */
interface Tree {
  path: string;
  package: Manifest;
  isProjectRoot: boolean;
  edgesOut: { get(name: string): { to: { path: string; isLink: boolean; target: Tree } } | undefined };
}

type Packlist = (tree: Tree, options: { prefix?: string; workspaces?: string[] }) => Promise<string[]>;

/** The folder that is packed. pnpm lets a package name another than its own. */
export function packedFolder(folder: string, { publishConfig }: Manifest): string {
  const isIgnored = /^(npm|yarn|bun)\//.test(process.env.npm_config_user_agent ?? "");
  return typeof publishConfig?.directory === "string" && !isIgnored
    ? path.resolve(folder, publishConfig.directory)
    : folder;
}

export async function publishedFiles(folder: string): Promise<string[]> {
  const packlist = createRequire(import.meta.filename)("npm-packlist") as Packlist;
  // When npm runs a script for a package of a workspace, the ignore files of the root hold too.
  const { npm_config_local_prefix: prefix, npm_package_json: running = "" } = process.env;
  const isInWorkspace = prefix && path.dirname(running) === folder && folder.startsWith(prefix + path.sep);
  const files = await packlist(treeOf(folder), isInWorkspace ? { prefix, workspaces: [folder] } : {});
  return files.map((file) => path.join(folder, file)).sort();
}

function treeOf(root: string): Tree {
  const trees = new Map<string, Tree>();
  const treeAt = (folder: string): Tree => {
    const edgeTo = (name: string): ReturnType<Tree["edgesOut"]["get"]> => {
      const found = findUp(folder, `node_modules/${name}/package.json`);
      if (!found) return undefined;
      const [installed, real] = [path.dirname(found), fs.realpathSync(path.dirname(found))];
      return { to: { path: installed, isLink: installed !== real, target: treeAt(real) } };
    };
    const tree = trees.get(folder) ?? {
      path: folder,
      package: normalised(readJson(path.join(folder, "package.json")), folder),
      isProjectRoot: folder === root,
      edgesOut: { get: edgeTo },
    };
    trees.set(folder, tree);
    return tree;
  };
  return treeAt(root);
}

/** The short forms of package.json, written out as npm does before it packs. */
function normalised(manifest: Manifest, folder: string): Manifest {
  const { bin, directories, dependencies = {}, files } = manifest;
  const bundled = manifest.bundleDependencies ?? manifest.bundledDependencies;
  const binFolder = !bin && typeof directories?.bin === "string" ? path.join(folder, directories.bin) : "";
  const commands: unknown[] = fs.existsSync(binFolder)
    ? [...projectFiles(binFolder, [])].map((file) => path.relative(folder, file).replaceAll(path.sep, "/"))
    : Object.values(typeof bin === "string" ? [bin] : (bin ?? {}));
  return {
    ...manifest,
    files: Array.isArray(files) ? files.map(String) : undefined,
    bin: commands.map((file) => path.posix.normalize(String(file))),
    bundleDependencies: bundled === true ? Object.keys(dependencies) : Array.isArray(bundled) ? bundled : [],
  };
}
