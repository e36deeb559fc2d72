import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { packedFolder } from "../../transformer/cli/verify/published-files.ts";

test.each([
  ["pnpm/10.0.0 npm/? node/v22.0.0", "dist"],
  ["", "dist"],
  ["npm/11.0.0 node/v22.0.0", "."],
  ["yarn/1.22.22 npm/? node/v22.0.0", "."],
])("under %j, publishConfig.directory makes the packed folder %s", (agent, expected) => {
  vi.stubEnv("npm_config_user_agent", agent);
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = path.resolve("library");
  expect(packedFolder(folder, { publishConfig: { directory: "dist" } })).toBe(path.resolve(folder, expected));
});
