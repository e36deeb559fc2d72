import { readSource } from "./source.js";

/**
 * The environment, without a `NODE_ENV` that the bundler's command set for itself. `vite build` and `rspack build` set
 * it to production before any plugin loads, even in development mode. Only Linux keeps a record of what the process
 * started with. Elsewhere the mode, which the user did give, decides alone.
 */
export function usersEnvironment(): NodeJS.ProcessEnv {
  const startedInProduction = readSource("/proc/self/environ")?.split("\0").includes("NODE_ENV=production");
  return { ...process.env, NODE_ENV: startedInProduction ? process.env.NODE_ENV : undefined };
}
