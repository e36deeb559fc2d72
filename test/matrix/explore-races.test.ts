// A test with a schedule type-checks, fails while the bug is there, and passes once it is mended.
import { expect, test } from "vitest";
import { explore, fixtures } from "../explore/support.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { swap } from "../support/snippets.ts";
import { WIDE } from "./tags.ts";
import { TEST_RUNNERS } from "./test-runners.ts";
import { toolchain } from "./toolchain.ts";

const sources = fixtures("races.ts", "races.setup.ts");
const subjects = ["Downloads", "Probe", "Watcher", "Keys", "Visits", "claim"];
const LOCK = `let last: Promise<unknown> = Promise.resolve();
const locked = (work: () => Promise<unknown>) => (last = last.catch(() => {}).then(work));`;
const VISIT = "await this.counts.write((await this.counts.read()) + 1); this.visits++;";
const mended = [
  ["this.urls.delete(url));\n    this.busy--;", "(this.urls.delete(url), this.busy--));"],
  ["if (expired) this.late++;", "if (expired) return;"],
  ["    stop();", "    if (!signal.aborted) stop();"],
  ["void this.keys.delete(key)", "void (this.lent -= +this.keys.delete(key))"],
  [/await this.counts.write.*\n.*/, `await locked(async () => { ${VISIT} });`],
  [/if \(\(await counts.read.*/, "await locked(async () => (await counts.read()) || counts.write(1));"],
].reduce((text, [from, to]) => swap(text, from, to), `${LOCK}\n${sources["src/races.ts"]}`);

for (const [name, { files, command, failed }] of Object.entries(TEST_RUNNERS))
  test(`for ${name}`, name === "jest" ? {} : WIDE, async () => {
    const config = tsconfig({ types: ["node"], lib: ["es2022"], rootDir: "." }, { include: ["src", "test"] });
    const project = createProject({ ...files, "tsconfig.json": config, ...sources }, toolchain("hosts"));
    const flags = `--only ${subjects} --setup src/races.setup.ts --overlap --calls 1000 --write test`;
    expect((await explore(project, flags)).json.written).toHaveLength(subjects.length);

    const { output } = await project.run(command);
    expect(failed.exec(output)?.[1], output).toBe(`${subjects.length}`);
    project.write({ "src/races.ts": mended });
    await project.must(command);
  });
