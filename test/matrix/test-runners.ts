import { snippet, swap } from "../support/snippets.ts";

/** The runners that `explore --write` writes for: a project's files, its test command, and where that counts failures. */
export const TEST_RUNNERS = {
  "node:test": {
    files: { "package.json": { type: "module" } },
    command: "validated-by build && node --test --test-reporter=tap out/test",
    failed: /^# fail (\d+)/m,
  },
  vitest: {
    files: {
      "package.json": { type: "module", devDependencies: { vitest: "4" } },
      "vite.config.js": snippet("vite.config.js"),
    },
    command: "tsc --noEmit && vitest run --maxWorkers=1",
    failed: /^ +Tests +(\d+) failed/m,
  },
  jest: {
    files: {
      "package.json": { devDependencies: { jest: "30" } },
      "jest.config.mjs": swap(snippet("jest.config.mjs"), '"ts-jest"', '"@swc/jest"'),
    },
    command: "tsc --noEmit && jest --runInBand",
    failed: /^Tests: +(\d+) failed/m,
  },
};
