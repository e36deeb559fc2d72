// What a script can tell of the package manager that runs it.
import path from "node:path";

/** The folders in which npm, pnpm and Yarn 1 build a dependency that comes from git. Later Yarns run `pack` there. */
const GIT_BUILD = /[\\/](tmp[\\/](git-clone\w+|_tmp_\d+_\w+)|\.tmp[\\/][\w.]+\.prepare)([\\/]|$)/;

export const isInstallingFromGit = (): boolean => GIT_BUILD.test(process.cwd());

/** Whether the package's files are about to be handed to someone else: packed, published, or installed from source. */
export function isPacking(env: NodeJS.ProcessEnv): boolean {
  // npm, pnpm and Bun name their command, and Yarn only the script. A nested `npm run` overwrites both.
  if (/^(pack|publish|stage)$/.test(env.npm_command ?? "")) return true;
  if (/^(prepack|postpack|prepublishOnly)$/.test(env.npm_lifecycle_event ?? "")) return true;
  // These two survive a nested run. npm gives a bare path only to the `prepare` of a folder that it is packing.
  return path.isAbsolute(env.npm_package_resolved ?? "") || isInstallingFromGit();
}

/** Whether the script is one that runs both before a release and after a plain install, which look alike under Yarn. */
export const isPreparing = (env: NodeJS.ProcessEnv): boolean =>
  /^(prepare|prepublish)$/.test(env.npm_lifecycle_event ?? "");
