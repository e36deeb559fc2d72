// How `explore` reaches the user's code, and what it says where it cannot.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { explore, fixtures } from "../explore/support.ts";
import { PLUGIN, createProject, tsconfig } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

const counter = (name, step) => `/** @invariant \`this.count < 2\` */
  export class ${name} { count = 0; bump() { this.count += ${step}; } }`;

test("paths, imports with no extension, JSX, decorators, assets, packages and a module's own place", async () => {
  const options = { module: "preserve", paths: { "@/*": ["./src/*"] }, jsx: "react", jsxFactory: "h" };
  const project = createProject(
    {
      "tsconfig.json": tsconfig({ ...options, experimentalDecorators: true, emitDecoratorMetadata: true }),
      "package.json": {},
      "node_modules/old/package.json": {},
      "node_modules/old/index.js": "Object.assign(exports, { one: 1 });",
      "node_modules/new/package.json": { type: "module", exports: { import: "./main.js" } },
      "node_modules/new/main.js": "export default await 1;",
      // A copy that must not be used.
      "node_modules/validated-by/index.js": "throw new Error('the wrong copy');",
      "src/lib/index.ts": "export const step = 1; export interface Unit {}",
      "src/step.txt": "1",
      "src/look.css": "a {}",
      "src/paths.ts": `import { step } from "@/lib"; import "./look.css"; ${counter("Paths", "step")}`,
      "src/view.tsx": `const h = (tag: string) => tag.length; ${counter("View", "<b />")}`,
      "src/packages.ts": `import { one } from "old"; import also from "new"; import { isValidated } from "validated-by";
        ${counter("Packages", "one * also * +isValidated(this)")}`,
      "src/place.ts": `import fs from "node:fs"; ${counter("Place", '+fs.readFileSync(new URL("step.txt", import.meta.url), "utf8")')}`,
      "src/decorated.ts": `import { Unit } from "./lib";
        let step = 0;
        (Reflect as any).metadata = (key: string, value: unknown) => () => { if (key === "design:type" && value === Number) step = 1; };
        const column = (_: object, __: string) => {};
        export class Row { @column id!: number; @column unit!: Unit; }
        ${counter("Decorated", "step")}`,
    },
    toolchain("typescript-5"),
  );
  const { guilty } = await explore(project, "--calls 100");
  expect(guilty).toEqual({ Paths: "bump", View: "bump", Packages: "bump", Place: "bump", Decorated: "bump" });
});

test("it says what it cannot reach, and makers then reach it", async () => {
  const project = createProject(
    {
      "src/a.ts": `export class Store extends Map<number, number> { private constructor() { super(); } }
        type Percent = number;
        /** @invariant \`(this.store.get(1) ?? 0) <= 100\` */
        export class Service { constructor(private store: Store) {} double(id: number, share: Percent) { this.store.set(id, share * 2); } }
        /** @invariant \`true\` */ export class Partly { ok() {} take(_: symbol & { brand: 1 }) {} fail() { throw new Error("no"); } }
        /** @invariant \`true\` */ class Unexported {}
        export namespace Shelf { /** @invariant \`true\` */ export class Nested {} }
        /** @invariant \`true\` */ export abstract class Lonely {}
        /** @invariant \`true\` */ export class Closed { private constructor() {} }`,
      "src/throws.ts": `if (!process.env.REGION) throw new Error("REGION is not set"); ${counter("Regional", 1)}`,
      "src/unresolved.ts": `import "./nowhere"; ${counter("Unresolved", 1)}`,
      "setup.ts": `process.env.REGION = "eu"; export const make = { Store: async () => new Map(), Percent: () => 60 };`,
    },
    toolchain("typescript-7"),
  );
  const { status, subjects } = await explore(project, "src --calls 300", { REGION: "not passed on" });
  expect(status).toBe(0);
  expect(subjects).toMatchObject({
    Service: {
      skipped: expect.stringMatching(/type Store, which cannot be made.*constructor is not public.*make = \{ Store/),
    },
    Partly: {
      notes: [
        expect.stringMatching(/^Partly.take\(\) never.*cannot be made/),
        expect.stringMatching(/^Partly.fail\(\) never.*Error: no/),
      ],
    },
    Unexported: { skipped: expect.stringContaining("not exported") },
    Nested: { skipped: expect.stringContaining("not declared at the top") },
    Lonely: { skipped: expect.stringContaining("abstract") },
    Closed: { skipped: expect.stringContaining("no public constructor") },
    Regional: { skipped: expect.stringContaining("threw on import: Error: REGION is not set") },
    Unresolved: { skipped: expect.stringContaining('src/unresolved.ts:1: Could not resolve "./nowhere"') },
  });
  expect((await explore(project, "src/throws.ts")).status).toBe(2);

  const { programs } = await explore(project, "src --calls 300 --setup setup.ts --only Service,Regional");
  expect(programs.Regional).toHaveLength(1);
  expect(programs.Service).toEqual([
    "const store = await make.Store(); const service = new Service(store); service.double(1, make.Percent());",
  ]);
});

test("subclasses in other files, a parent with no types, a bag of data, and one finding for a bug that several show", async () => {
  const project = createProject(
    {
      "tsconfig.json": tsconfig(),
      "node_modules/pile/index.js": `function Pile(limit) { this.limit = limit; this.items = []; }
        Pile.prototype.addAll = function (items) { this.items.push(...items); };
        module.exports = Pile;`,
      "src/base.ts": `/** @invariant \`this.count < 2\` */ export abstract class Base { count = 0; bump() { this.count++; } }`,
      "src/heirs.ts": `import { Base } from "./base.js"; export class First extends Base {} export class Second extends Base {}`,
      "src/others.ts": `import Pile from "pile";
        /** @invariant \`this.items.length <= this.limit\` */ export class Bounded extends Pile {}
        /** @invariant \`true\` */ export class Outer { #inner = new Inner(); use() { this.#inner.bump(); } }
        ${counter("Inner", 1)}
        export class Request { amount!: number; }
        /** @post \`result >= 0\` */ export const double = (request: Request) => request.amount * 2;`,
    },
    toolchain("typescript-6"),
  );
  const { guilty, subjects } = await explore(project, "src/base.ts src/others.ts --calls 500");
  expect(guilty).toEqual({ First: "bump", Second: "", Bounded: "addAll", Outer: "", Inner: "bump", double: "" });
  expect(subjects.Outer.notes).toEqual(["Outer.use() also shows the bug that is reported for Inner."]);
});

test.each([5, 7])("CommonJS with JSDoc and with no types, under TypeScript %i", async (version) => {
  const project = createProject({ "package.json": {}, ...fixtures("untyped.js") }, toolchain(`typescript-${version}`));
  expect((await explore(project, "--calls 1000")).programs).toEqual({
    Lexicon: ['const lexicon = new Lexicon(); lexicon.add("a"); lexicon.add("a");'],
    total: ["total([{ price: 0, rebate: 1 }]);"],
    start: ['start({ mode: "safe" });'],
    Hidden: ["const hidden = createHidden(); hidden.bump(); hidden.bump(); hidden.bump();"],
  });
});

test("JavaScript needs no TypeScript, and TypeScript says that it does", async () => {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-bare-")));
  onTestFinished(() => fs.rmSync(home, { recursive: true }));
  const modules = path.join(toolchain("typescript-7"), "node_modules");
  const filter = (file) => !/^@?typescript/.test(path.relative(modules, file));
  fs.cpSync(modules, path.join(home, "node_modules"), { recursive: true, verbatimSymlinks: true, filter });
  const project = createProject(
    { "package.json": {}, ...fixtures("untyped.js"), "src/typed.ts": counter("Typed", 1) },
    home,
  );
  const { guilty, subjects } = await explore(project, "--calls 1000 --skip start");
  expect(guilty).toEqual({ Lexicon: "add", total: "total", Hidden: "bump", Typed: "" });
  expect(subjects.Typed.skipped).toContain("Install typescript");
});

test("a module in a circle of imports is entered where the circle allows it", async () => {
  const project = createProject(
    {
      "tsconfig.json": tsconfig(),
      "src/index.ts": 'export * from "./shape.js"; export { Square } from "./square.js";',
      "src/shape.ts": `import { Square } from "./index.js";
        /** @invariant \`this.count < 2\` */
        export class Shape { count = 0; bump() { this.count++; } isSquare() { return this instanceof Square; } }`,
      "src/square.ts": 'import { Shape } from "./index.js"; export class Square extends Shape {}',
    },
    toolchain("typescript-7"),
  );
  expect((await explore(project, "--only Shape --skip Square --calls 200")).guilty).toEqual({ Shape: "bump" });
});

test.each([6, 7])(
  "projects that are referred to are read from source, through a link and in UTF-16, under TypeScript %i",
  async (version) => {
    const utf16 = (json) => Buffer.from(`\uFEFF${JSON.stringify(json)}`, "utf16le");
    const library = (options = {}) => tsconfig({ composite: true, plugins: [], ...options });
    const project = createProject(
      {
        "steps/package.json": { name: "steps", type: "module", exports: { "./*": { import: "./out/*.js" } } },
        "steps/tsconfig.json": library({ paths: { "~/*": ["./src/*"] } }),
        "steps/src/index.ts": 'export * from "~/step.js";',
        "steps/src/step.ts": "export class Step { size = 1; }",
        "units/tsconfig.json": library(),
        "units/src/one.ts": "export const one = 1;",
        "app/base.json": utf16({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
        "app/tsconfig.json": utf16(
          tsconfig(
            { plugins: [{ ...PLUGIN, exclude: "src/old.ts" }] },
            { extends: "./base.json", references: [{ path: "../steps" }, { path: "../units" }] },
          ),
        ),
        "app/src/old.ts": "/** @invariant `false` */ export class Old {}",
        "app/src/walk.ts": `import { Step } from "steps/index"; import { one } from "../../units/out/one.js"; import { Old } from "@/old.js";
        /** @invariant \`this.count < 2\` */
        export class Walk { old = new Old(); count = 0; take(step: Step) { if (step instanceof Step) this.count += one; } }`,
      },
      toolchain(`typescript-${version}`),
    );
    fs.mkdirSync(project.at("node_modules"));
    fs.symlinkSync(project.at("steps"), project.at("node_modules/steps"), "junction");
    fs.symlinkSync(project.at("app"), project.at("link"), "junction");
    expect((await explore(project, "-p link --calls 200")).guilty).toEqual({ Walk: "take" });
  },
);

test("very deep nesting costs at most the subjects that need it", async () => {
  const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);
  const project = createProject(
    {
      "tsconfig.json": tsconfig(),
      "src/plain.ts": counter("Plain", 1),
      "src/sum.ts": counter("Sum", `1${" * 1".repeat(5000)}`),
      "src/arrays.ts": counter("Arrays", `${nested(2500, "[", "", "]")}.length`),
      "src/typed.ts": `/** @pre \`true\` */ export function typed(value: ${nested(300, "{ a: ", "1", " }")}) {}`,
    },
    toolchain("typescript-6"),
  );
  const { guilty, subjects } = await explore(project, "--calls 200");
  expect(guilty).toMatchObject({ Plain: "bump", Sum: "bump" });
  expect(subjects.Arrays.skipped).toContain("nested too deeply");
  expect(subjects.typed.skipped).toContain("cannot be made");
});

test("Ctrl-C while it bundles gives a summary, and status 130", async () => {
  const project = createProject({ "a.js": `import "./pipe.txt"; ${counter("Slow", 1)}` }, toolchain("typescript-7"));
  // The bundler waits at this file for as long as it is open for writing.
  await project.must("mkfifo pipe.txt");
  const running = project.start("echo $$ > pid; exec validated-by explore a.js");
  const pipe = await fs.promises.open(project.at("pipe.txt"), "w");
  onTestFinished(() => pipe.close());
  process.kill(-Number(project.read("pid")), "SIGINT");
  const { status, output } = await running.ended;
  expect(output).toMatch(/^\s*[^\n]*interrupted[^\n]*\n$/i);
  expect(status).toBe(130);
});
