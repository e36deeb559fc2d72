import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inject } from "vitest";
import { ONLINE, createProject } from "../support/project.ts";
import { tarball, toolchain } from "./toolchain.ts";

const INSTALL = { pnpm: "install --ignore-scripts --prefer-offline", yarn: "install --mode=skip-build" };

/**
 * A real install of a workspace, by pnpm or by Yarn's Plug'n'Play. Its package "app" depends on validated-by and on
 * `tools`, and its package "lib" on nothing.
 */
export async function installWorkspace(name: "pnpm" | "yarn", tools: object, files: object) {
  // Outside every toolchain, so that nothing resolves from a folder above.
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-workspace-")));
  const devDependencies = { "validated-by": `file:${tarball()}`, ...tools };
  const project = createProject(
    {
      "package.json": { private: true, workspaces: ["app", "lib"] },
      "pnpm-workspace.yaml": "packages: [app, lib]",
      "yarn.lock": "",
      "app/package.json": { name: "app", private: true, type: "module", devDependencies },
      "lib/package.json": { name: "lib", type: "module" },
      ...files,
    },
    scratch,
  );
  const registry = new URL(inject("registry"));
  const env = {
    npm_config_registry: registry.href,
    npm_config_update_notifier: "false",
    YARN_NPM_REGISTRY_SERVER: registry.href,
    YARN_UNSAFE_HTTP_WHITELIST: registry.hostname,
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_GLOBAL_FOLDER: path.join(scratch, "yarn"),
  };
  const manager = JSON.stringify(path.join(toolchain("runners"), "node_modules/.bin", name));
  await project.must(`${manager} ${INSTALL[name]}`, { ...env, ...ONLINE });
  return {
    inApp: (command: string) => project.must(`cd app && ${manager} exec ${command}`, env),
    remove: () => fs.rmSync(scratch, { recursive: true, force: true }),
  };
}
