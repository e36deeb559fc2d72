import { expect, test } from "vitest";
import { createProject, tsconfig } from "../support/project.ts";
import { blocks } from "../support/snippets.ts";
import { explore } from "./support.ts";

const [example, , writtenTest] = blocks("docs/explore.md", "ts");
const two = {
  "tsconfig.json": tsconfig({ lib: ["es2022"] }),
  "src/a.ts": `/** @invariant \`this.level < 2\` */
    export class Tank { level = 0; fill() { this.level++; } empty() { this.level = 0; } }
    /** @pre \`n > 0\` */
    export function half(n: number): string { if (n === 3) throw new Error("odd"); return n / 2; }`,
};

test("the manual's example prints what the manual shows, and writes its test without overwriting", async () => {
  const project = createProject({
    "package.json": { type: "module", devDependencies: { vitest: "4" } },
    "src/stock.ts": example,
    "test/stock.explored.test.ts": "mine",
  });
  const { status, output } = await project.run("validated-by explore src/stock.ts --time 200 --write test", {
    NODE_ENV: "production",
  });
  const shown = blocks("docs/explore.md", "text")[0].replace(/.*\n/, "");
  const uncounted = (text) => text.replace(/(after|from) [\d,]+/g, "$1 N");
  expect(uncounted(output)).toBe(`${uncounted(shown)}The tests are in test/stock-2.explored.test.ts.\n`);
  expect(status).toBe(1);
  expect(project.read("test/stock.explored.test.ts")).toBe("mine");
  expect(project.read("test/stock-2.explored.test.ts")).toContain(writtenTest);
});

test("JSON counts each call once, a type error stops nothing, and a member that is skipped is never called", async () => {
  const { status, json, subjects } = await explore(createProject(two), "--calls 500 --seed 7 --skip Tank.fill", {
    VALIDATED_BY: "off",
  });
  expect(status).toBe(0);
  expect(json.seed).toBe(7);
  expect(subjects.Tank.members.map(({ name }) => name)).toEqual(["constructor", "empty"]);
  const { members, ...half } = subjects.half;
  expect(half).toEqual({
    name: "half",
    file: "src/a.ts",
    verdict: "clean",
    calls: 500,
    branches: { ran: 3, total: 3, missed: [] },
    findings: [],
    doubts: [],
  });
  const [{ completed, rejected, threw }] = members;
  expect(Math.min(completed, rejected, threw)).toBeGreaterThan(0);
  expect(completed + rejected + threw).toBe(500);
});

test("a tick says which lines never ran, and --strict accepts nothing less than a tick", async () => {
  const project = createProject({
    "a.js": `/** @post \`result >= 0\` */
      export function size(n) {
        if (n < 0)
          return -n;
        return n;
      }`,
  });
  const clean = await project.run("validated-by explore --calls 200 --strict");
  expect(clean.output).toMatch(/^✓ size .* 2 of 3 branches .*\n {2}never ran: a.js:4\n/);
  expect(clean.status).toBe(0);
  const unsure = await project.run("validated-by explore --calls 20 --strict");
  expect(unsure.output).toMatch(/^\? size [^]*too few to tell[^]*; 1 unsure\.\n$/);
  expect(unsure.status).toBe(2);
});

test("an error in the explorer itself has its stack, and status 2", async () => {
  const source = `Set.prototype.add = () => { throw new Error("no sets here"); };
    /** @pre \`true\` */ export function f() {}`;
  const { status, output } = await createProject({ "a.js": source }).run("validated-by explore");
  expect(output).toMatch(/The explorer itself failed on f: Error: no sets here\n +at /);
  expect(output).not.toContain("✓");
  expect(status).toBe(2);
});

test("a maker may be aimed at a parameter and pick from the subject, and one that nothing uses is a warning", async () => {
  const project = createProject({
    "a.js": `/** @invariant \`this.rooms.size > 1\` */
      export class Inn { rooms = new Set(["attic-7", "loft-9"]); shut(room) { if (room[0] === "l") this.rooms.delete(room); } }`,
    "setup.js": `export const make = { "Inn.shut.room": ({ subject, pick }) => pick(subject.rooms), "Inn.shut.rom": () => 1 };`,
  });
  const { programs, json } = await explore(project, "a.js --calls 300 --setup setup.js");
  expect(programs.Inn).toEqual([
    'const inn = new Inn(); inn.shut(make["Inn.shut.room"]({ subject: inn, pick: (items) => [...items][1] }));',
  ]);
  expect(json.diagnostics).toMatchObject([{ code: "VB5003", help: 'Did you mean "Inn.shut.room"?' }]);
});

test.each([
  ["--seed x", 'VB4101: The option --seed needs a whole number, and "x" is none.'],
  ["--calls 0", "VB4101: The option --calls needs a whole number above 0"],
  ["--time soon", "VB4101: The option --time needs a number of seconds above 0"],
  ["--setup nowhere.ts", "it does not exist"],
  ["--only Tnak", 'help: Did you mean "Tank"?'],
])("explains %s", async (args, message) => {
  const { status, output } = await createProject(two).run(`validated-by explore ${args}`);
  expect(output).toContain(message);
  expect(status).toBe(2);
});

test("with no contract there is nothing to explore", async () => {
  const { status, output } = await createProject({ "a.js": "export class A {}" }).run("validated-by explore");
  expect(output).toMatch(/^Nothing to explore/);
  expect(status).toBe(2);
});

test("--help says that it is no sandbox", async () => {
  expect((await createProject().run("validated-by explore --help")).output).toMatch(/no sandbox[^]*network stays open/);
});
