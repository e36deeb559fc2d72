// What a host can learn of its build from the process that it runs in.
import { readSource } from "./source.js";

/**
 * The environment, without a `NODE_ENV` that the bundler's command set for itself. `vite build` and `rspack build` set
 * it to production before any plugin loads, even in development mode. Only Linux keeps a record of what the process
 * started with. Elsewhere the mode, which the user did give, decides alone.
 */
export function usersEnvironment(): NodeJS.ProcessEnv {
  if (process.env.NODE_ENV !== "production") return process.env;
  const startedInProduction = readSource("/proc/self/environ")?.split("\0").includes("NODE_ENV=production");
  return startedInProduction ? process.env : { ...process.env, NODE_ENV: undefined };
}

/** The environment for webpack and Rspack, of which only the command `rspack` sets `NODE_ENV` for itself. */
export function webpackEnvironment(): NodeJS.ProcessEnv {
  return /[\\/]rspack(\.js)?$/.test(process.argv[1] ?? "") ? usersEnvironment() : process.env;
}

/** For tools that do not tell a plugin. A wrong answer can only add or drop the notice, never a check. */
export function seemsToWatch(): boolean {
  return [...process.execArgv, ...process.argv].some((word) => /^(-w|--watch(=(?!false).*)?|serve)$/.test(word));
}

/** Whether Nest's command is making a release. It tells none of its builders. Under any other command, `undefined`. */
export function isNestRelease(): boolean | undefined {
  const [, tool = "", command, ...flags] = process.argv;
  if (!/[\\/]nest(\.js)?$/.test(tool)) return undefined;
  return command === "build" && !flags.some((flag) => /^(-w|--watch)$/.test(flag));
}
