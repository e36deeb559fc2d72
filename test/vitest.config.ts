import path from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: path.resolve(import.meta.dirname, ".."),
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/matrix/**", "**/node_modules/**"],
    globalSetup: "test/support/sandbox.ts",
    // Many tests run real compilers, on machines that may be busy. No test measures time.
    testTimeout: process.env.RUNS ? 0 : 300_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
  },
});
