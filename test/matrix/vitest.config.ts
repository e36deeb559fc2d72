import path from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The files that take about a minute or more. One that started last would leave the other cores idle. */
const SLOW = /\/(next|node|bundlers|libraries|compilers|neighbours|behaviour|explore|readme|editor)\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  override async sort(files) {
    const rank = ({ moduleId }) => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  root: path.resolve(import.meta.dirname, "../.."),
  test: {
    include: ["test/matrix/*.test.ts"],
    globalSetup: ["test/support/sandbox.ts", "test/matrix/install.ts"],
    tags: [{ name: "wide" }],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
    sequence: { sequencer: SlowFirst },
  },
});
