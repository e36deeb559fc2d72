import { beforeAll, expect, test } from "vitest";
import { createProject, tsconfig } from "../support/project.ts";
import { explore, fixtures } from "./support.ts";

const files = fixtures("contracts/ports.ts", "contracts/shelves.ts", "contracts/clients.ts");
let project, found;

beforeAll(async () => {
  project = createProject({ "tsconfig.json": tsconfig({ lib: ["es2022"], types: ["node"] }), ...files });
  found = await explore(project, "--calls 400 --write src/tests");
});

test("each implementation is held to a contract from another file, and one that lacks the tag is named", () => {
  const { subjects, programs } = found;
  expect([subjects.GoodShelf.verdict, subjects.Gate.verdict]).toEqual(["clean", "clean"]);
  expect(programs.CuttingShelf).toEqual([expect.stringMatching(/save\("(sku-\d{4})", "."\).*load\("\1"\);$/)]);
  expect(subjects.UntaggedShelf.skipped).toContain("@validatedBy {@link Shelf}");
});

test("a rule across calls or on a throw is enough to make a subject", () => {
  expect(found.guilty).toMatchObject({ Badge: "reissue", Purse: "pay", root: "root" });
});

test("values meet the rules of their types wherever those stand, and still do once shrunk", () => {
  const { subjects, programs } = found;
  expect(subjects.isLegal.verdict).toBe("clean");
  expect(programs.echo).toEqual(["echo(405);"]);
  expect(programs.invert).toEqual(["invert(400);"]);
  expect(subjects.take.skipped).toContain("no value that was tried met its rules");
});

test("a stub keeps its postconditions, or the report says that none could", () => {
  expect(found.subjects.Newsletter.verdict).toBe("clean");
  expect(found.subjects.count.skipped).toContain("no stub kept this.total() === old(this.total()) + 1");
});

test("a failure is only a doubt if a real object might have changed where the stub did not", () => {
  const verdicts = ["justPour", "openAndPour", "measure", "fill"].map((name) => found.subjects[name].verdict);
  expect(verdicts).toEqual(["broken", "unsure", "broken", "unsure"]);
});

test("a call that breaks a stub's rule is a finding, whose program and test fail until it is mended", async () => {
  const { subjects } = found;
  expect(subjects.flush.notes.join()).toContain("Log runs only once that type is exported");
  await project.must("validated-by build");
  const imports = `import { stub } from "validated-by/runtime"; import { remind } from "./src/contracts/clients.ts";`;
  const program = [imports, ...subjects.remind.findings[0].steps].join("\n");
  project.write({ "printed.js": program.replace(/src(.*)\.ts"/g, 'out$1.js"') });
  const node = (file: string) => project.run(`node ${file}`);
  const [printed, written, hidden] = await Promise.all(
    ["printed.js", "out/tests/remind.explored.test.js", "out/tests/flush.explored.test.js"].map(node),
  );
  for (const run of [printed, written])
    expect(run).toMatchObject({ ok: false, output: expect.stringContaining("copies of send() broke min(1)") });
  expect(hidden).toMatchObject({ ok: false, output: expect.stringContaining("no contract for Log. Export that type") });

  const clients = "out/contracts/clients.js";
  project.write({ [clients]: project.read(clients).replace("names.length)", "names.length + 1)") });
  await project.must("node out/tests/remind.explored.test.js");
});
