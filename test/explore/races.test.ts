import { expect, test } from "vitest";
import { createProject, tsconfig } from "../support/project.ts";
import { blocks, readPage } from "../support/snippets.ts";
import { explore, fixtures } from "./support.ts";

const [example, writtenTest, fix] = blocks("docs/races.md", "ts");
const sources = { "package.json": { type: "module" }, "tsconfig.json": tsconfig({ lib: ["es2022", "dom"] }) };
const races = () => createProject({ ...sources, ...fixtures("races.ts", "races.setup.ts") });
const BUILD = `import { build } from "esbuild";
  import validatedBy from "validated-by/esbuild";
  await build({ entryPoints: ["test/show.explored.test.ts"], outfile: "out.mjs", bundle: true, format: "esm",
    platform: "node", packages: "external", plugins: [validatedBy()] });`;
const SETUP = "--setup src/races.setup.ts --calls 1500";

test("the manual's race is found as shown, and its test passes after the manual's fix or a lock", async () => {
  const project = createProject({ "package.json": { type: "module" }, "src/show.ts": example, "build.mjs": BUILD });
  const command = "validated-by explore src/show.ts --time 200 --calls 1000";
  expect((await project.must(command)).toString()).toContain("pass --overlap");
  const { status, output } = await project.run(`${command} --overlap --write test`);
  const shown = blocks("docs/races.md", "text")[0].replace(/.*\n/, "");
  expect([status, output.slice(0, shown.length)]).toEqual([1, shown]);
  expect(output).not.toContain("pass --overlap");
  expect(readPage("README.md")).toContain(shown);
  expect(project.read("test/show.explored.test.ts")).toContain(writtenTest);

  const statusWith = async (book) => {
    project.write({ "src/show.ts": example.replace(/ {2}async book[^]*\n {2}}\n/, book) });
    return (await project.run("node build.mjs && node out.mjs")).status;
  };
  // The object is invalid while the lock is held, which the runtime alone would report.
  const lock = `last = Promise.resolve();
    async book() {
      await (this.last = this.last.then(async () => {
        if (this.sold === this.seats) return;
        this.sold += 2;
        await this.pay();
        this.sold--;
      }));
    }`;
  expect([await statusWith("$&"), await statusWith(fix), await statusWith(lock)]).toEqual([1, 0, 0]);
});

test("by default a dependency rejects or is slow, a signal aborts and a returned function is called", async () => {
  const only = "Downloads,Probe,Watcher,Keys,Visits,Beacon,Courier";
  const { programs, subjects } = await explore(races(), `${SETUP} --only ${only}`);
  expect(programs).toEqual({
    Downloads: [expect.stringMatching(/start\(downloads.fetch\(".*"\)\); await get.nth\(1\).reject\(\);$/)],
    Probe: [expect.stringContaining("start(probe.check()); await pause(200); await ping.nth(1).resolve(); validate(")],
    Watcher: [expect.stringContaining("controller.abort();")],
    Keys: ["const keys = new Keys(); const result = keys.lend(); result(); validate(keys);"],
    Visits: [],
    Beacon: [],
    Courier: [expect.stringContaining("await courier.put(); await new Promise(")],
  });
  expect(subjects.Beacon.doubts.map(({ message }) => message)).toEqual([expect.stringContaining("unhandled")]);
});

test("under overlap a maker's methods are scheduled, a stall is a doubt, and a lock is no finding", async () => {
  const flags = `${SETUP} --overlap --only Visits,Memo,claim,Saver,Ticker,Scales,Booth,Turnstile`;
  const [{ programs, subjects, json }, again] = await Promise.all([explore(races(), flags), explore(races(), flags)]);
  expect(again.json).toEqual(json);
  expect(programs.Visits).toEqual([expect.stringContaining("start(visits.visit()); start(visits.visit());")]);
  expect(programs.Memo).toEqual([expect.stringContaining("await read.nth(1).run(); start(memo.set(1));")]);
  expect(programs.claim).toEqual([expect.stringContaining("start(claim(counts)); start(claim(counts));")]);
  expect(subjects.Saver.doubts.map(({ message }) => message)).toEqual([expect.stringContaining("never settles")]);
  expect(subjects.Ticker).toMatchObject({ doubts: [], notes: [expect.stringContaining("never settled")] });
  expect(subjects.Scales.verdict).toBe("clean");
  const doubted = { findings: [], doubts: [{ assumption: expect.stringContaining("as they do this stub") }] };
  expect(subjects).toMatchObject({ Booth: doubted, Turnstile: doubted });
});
