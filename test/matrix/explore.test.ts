// What `explore` finds, and what it leaves alone, under each TypeScript.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { explore, fixtures } from "../explore/support.ts";
import { createProject, readTree, tsconfig } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";
import { toolchain } from "./toolchain.ts";

const PROGRAMS = {
  enums: ["enums(Colour.Blue);"],
  tuples: ['tuples([2, "b", true]);'],
  promises: ['await promises(Promise.resolve(1), async () => "b");'],
  classes: ["classes(new Money(2));"],
  brands: ['brands(sku("a"));'],
  keyed: ['keyed("theme", "light");'],
};
const everyType = (version, files) =>
  createProject({ ...fixtures("types.ts", "support.ts"), ...files }, toolchain(`typescript-${version}`));

test.each([5, 7])("TypeScript %i gives a value of every kind of type, whose source type-checks", async (version) => {
  const config = tsconfig(
    { types: ["node"], lib: ["es2022"], rootDir: ".", noEmit: true },
    { include: ["src", "test"] },
  );
  const project = everyType(version, { "tsconfig.json": config });
  const { programs, json } = await explore(project, "--calls 1500 --write test");
  expect(programs).toMatchObject(PROGRAMS);
  expect(Object.values(programs).map((found) => found.length)).toEqual(Array(19).fill(1));
  expect(json.written).toHaveLength(19);
  await project.must("tsc");
});

test("TypeScript 6 gives the same, with no tsconfig", async () => {
  expect((await explore(everyType(6), `--calls 1500 --only ${Object.keys(PROGRAMS)}`)).programs).toEqual(PROGRAMS);
});

describe("under TypeScript 7", () => {
  let project;
  beforeAll(() => {
    project = createProject(
      { ...fixtures("faulty.ts", "correct.ts", "subtle.ts"), "tsconfig.json": tsconfig({ types: ["node"] }) },
      toolchain("typescript-7"),
    );
  });

  test("each bug gives one short finding, at the guilty member", async () => {
    const { guilty, subjects } = await explore(project, "src/faulty.ts --calls 3000");
    expect(guilty).toEqual({
      Pool: "release",
      Sessions: "get",
      Mailer: "send",
      Signal: "off",
      Article: "rename",
      Dial: "set",
      Outbox: "drain",
      Quota: "give",
      Deck: "shuffle",
      Mirror: "sync",
      Box: "width",
      register: "register",
    });
    for (const { findings } of Object.values(subjects)) expect(findings[0].steps.length).toBeLessThanOrEqual(4);
    expect(subjects.Quota.findings[0].message).toContain("through Quota.cancel() and Quota.expire()");
    expect(subjects.register.findings[0].steps).toEqual(['register("a");', 'register("a");']);
  });

  test("correct code gives none, though every member completes", async () => {
    const { status, programs, subjects } = await explore(project, "src/correct.ts --calls 1500 --skip Valve");
    expect(Object.values(programs).flat()).toEqual([]);
    expect(Object.values(subjects).flatMap(({ members }) => members.filter(({ completed }) => !completed))).toEqual([]);
    expect(Object.keys(subjects)).toHaveLength(12);
    const unsure = Object.values(subjects).filter(({ verdict }) => verdict !== "clean");
    expect(unsure.map(({ name, doubts }) => [name, doubts[0].assumption])).toEqual([
      ["Ledger", expect.stringContaining("too great to be exact")],
      ["factorial", expect.stringContaining("too great to be exact")],
    ]);
    expect(status).toBe(0);
  });

  test("what is easy to miss is a finding, and what rests on an assumption is a doubt", async () => {
    const { subjects, guilty, programs } = await explore(project, "src/subtle.ts --calls 2000 --skip Cistern,Set,test");
    expect(guilty).toEqual({
      Boiler: "bleed",
      Tune: "append",
      Logbook: "wipe",
      tidy: "tidy",
      flightNumber: "flightNumber",
      toss: "toss",
      openToday: "openToday",
      nextDay: "nextDay",
      Auditor: "audit",
      Clerk: "",
      initial: "",
      caption: "",
      Ward: "",
    });
    expect(programs.Tune[0]).toMatch(/\.append\(0\); validate\(tune2?\);$/);
    expect(programs.flightNumber).toEqual(['flightNumber("AAA/000");']);
    expect([subjects.tidy.findings[0].steps, ...subjects.tidy.findings[0].others].flat().sort()).toEqual([
      'tidy("");',
      'tidy("..");',
    ]);
    const unsure = (assumption) => ({
      verdict: "unsure",
      doubts: [{ assumption: expect.stringContaining(assumption) }],
    });
    expect(subjects).toMatchObject({
      Clerk: unsure("stub"),
      initial: unsure("@pre"),
      caption: unsure("guessed"),
      Ward: {
        verdict: "unsure",
        doubts: [],
        notes: [expect.stringMatching(/^No call was given a value of type symbol/)],
      },
    });
  });

  test("a program runs as it is printed, and ends in its failure", async () => {
    const names = ["Boiler", "toss", "openToday", "nextDay", "Set"];
    const { programs } = await explore(project, `--only ${names} --calls 2000`);
    await project.must("validated-by build");
    for (const name of names) {
      project.write({
        "printed.mjs": `import { validate } from "validated-by"; import { privateFields } from "validated-by/runtime";
          import { ${name} } from "./out/subtle.js"; ${programs[name][0]}`,
      });
      expect((await project.run("node printed.mjs")).output).toMatch(/^ViolationError: /m);
    }
  });

  test("--wide tries what correct code may not expect", async () => {
    expect((await explore(project, "--only discount --calls 5000 --wide")).guilty).toEqual({ discount: "discount" });
  });
});

const installed = (file) => path.join(checkout, "node_modules", file);

describe("given only a validator", () => {
  const lru = (
    release,
  ) => `${fs.readFileSync(installed(`tiny-lru-${release}/dist/tiny-lru.js`), "utf8").replace("class LRU", "/** @validatedBy linked */ $&")}
    function linked({ first, size }) {
      let count = 0;
      for (let item = first; item && count <= size; item = item.next) count++;
      return count === size;
    }`;
  const graph = (release) => {
    const files = readTree(installed(`data-structure-typed-${release}/src`));
    const file = "data-structures/graph/directed-graph.ts";
    files[file] = `${files[file].replace("export class DirectedGraph", "/** @validatedBy betweenVertices */ $&")}
      function betweenVertices({ vertexMap, outEdgeMap, inEdgeMap }: DirectedGraph) {
        return [...outEdgeMap.values(), ...inEdgeMap.values()].flat().every(({ src, dest }) => vertexMap.has(src) && vertexMap.has(dest));
      }`;
    return [createProject(files, toolchain("typescript-7")), file];
  };

  test.each([1, 2, 3, 4, 5])("seed %i finds the bug in tiny-lru 11.2.0, and none in 11.2.2", async (seed) => {
    const project = createProject({ "broken.js": lru("broken"), "fixed.js": lru("fixed") }, toolchain("typescript-7"));
    const { json } = await explore(project, `broken.js fixed.js --seed ${seed} --calls 6000`);
    expect(json.subjects.map(({ findings }) => findings.map(({ member, steps }) => [member, steps.length]))).toEqual([
      [["get", 5]],
      [],
    ]);
  });

  test("a declaration file beside the JavaScript gives the types", async () => {
    const files = { "lru.js": lru("broken"), "lru.d.ts": fs.readFileSync(installed("tiny-lru-broken/lru.d.ts")) };
    const { guilty, subjects } = await explore(createProject(files, toolchain("typescript-5")), "--calls 6000");
    expect(guilty).toEqual({ LRU: "get" });
    // The class has this member, and the declarations leave it out.
    expect(subjects.LRU.members.map(({ name }) => name)).not.toContain("entries");
  });

  test.each([
    ["1.50.1", "broken"],
    ["2.6.2", "current"],
  ])("it finds the edge that outlives its vertex in data-structure-typed %s", async (_, release) => {
    const [project, file] = graph(release);
    const { guilty, subjects } = await explore(project, `${file} --calls 20000`);
    expect(guilty).toEqual({ DirectedGraph: "deleteVertex" });
    expect(subjects.DirectedGraph.findings[0].steps.length).toBeLessThanOrEqual(5);
  });
});
