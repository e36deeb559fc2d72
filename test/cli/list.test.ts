import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { bank, misspeltBank } from "../support/bank.ts";
import { PLUGIN, createProject, tsconfig } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const tagged = (name: string) => `/** @validatedBy Boolean */ export class ${name} { get size() { return 0; } }`;
const list = async (files, args = "") =>
  JSON.parse(await createProject(files).must(`validated-by list --json ${args}`));
const names = async (files, args = "") => (await list(files, args)).classes.map(({ name }) => name);

test("prints what the manual shows", async () => {
  const output = await createProject({ ...bank(), "tsconfig.json": tsconfig() }).must("validated-by list");
  expect(fs.readFileSync(path.join(checkout, "docs/command.md"), "utf8")).toContain(
    `$ validated-by list\n${output}\`\`\``,
  );
});

const RULES = `class Base { heal() {} }
/**
 * @invariant \`this.n >= 0\`
 * @validatedBy [heal] Boolean
 */
export class A extends Base {
  /** @validatedBy max(9) */ n = 0;
  /** @unvalidated entry */ repair() {}
  add(/** @validatedBy min(1) */ by: number) {}
}
export class B extends A { _hidden() {} }
class OnlyCalls { /** @pre \`n > 0\` */ run(n: number) {} }
/** @post \`result > 0\` */
export function f() { return 1; }`;

test("describes every kind of rule", async () => {
  expect(await createProject({ "a.ts": RULES }).must("validated-by list a.ts")).toMatchInlineSnapshot(`
    "class A extends Base  a.ts:6
      invariant: this.n >= 0
      field n: max(9)
        constructor  checked on exit
        repair       checked on exit (@unvalidated entry)
        add          checked on entry and exit; parameter 1: min(1)
        heal         checked on entry and exit; arguments: Boolean

    class B extends A  a.ts:11
        constructor  checked on exit
        _hidden      not checked (its name starts with _)

    class OnlyCalls  a.ts:12
        constructor  not checked (the class has no invariant)
        run          no invariant check (the class has no invariant); precondition: n > 0

    function f  a.ts:14
      postcondition: result > 0

    3 classes and 1 function with checks.
    "
  `);
});

test("gives the same as JSON", async () => {
  const { classes, functions, diagnostics } = await list({ "a.ts": RULES }, ".");
  const found = classes.find(({ name }) => name === "A");
  expect(found).toMatchObject({ file: "a.ts", line: 6, extends: "Base" });
  expect(found.validators).toContainEqual({ kind: "invariant", validator: "max(9)", field: "n" });
  expect(found.members[1]).toMatchObject({ name: "repair", kind: "method", checked: true, when: ["exit"] });
  expect(found.members[2].rules).toEqual([{ kind: "arguments", validator: "min(1)", parameter: 0 }]);
  expect(functions).toEqual([
    { name: "f", file: "a.ts", line: 14, rules: [{ kind: "postcondition", validator: "result > 0" }] },
  ]);
  expect(diagnostics).toEqual([]);
});

test("reads the files of the tsconfig, through extends and references", async () => {
  const files = {
    "tsconfig.json": { files: ["one.ts"], references: [{ path: "lib" }] },
    "base.json": { include: ["${configDir}/src/**/*"], exclude: ["**/*.test.ts"] },
    "lib/tsconfig.json": { extends: "../base.json" },
    "one.ts": tagged("One"),
    "stray.ts": tagged("Stray"),
    "lib/src/[id]/two.ts": tagged("Two"),
    "lib/src/two.test.ts": tagged("Test"),
    "lib/src/plain.js": tagged("Plain"),
    "lib/src/node_modules/dep/index.ts": tagged("Dependency"),
  };
  expect(await names(files)).toEqual(["One", "Two"]);
  expect(await names(files, "-p lib")).toEqual(["Two"]);
  expect(await names(files, "stray.ts lib/src/plain.js")).toEqual(["Stray", "Plain"]);
  const everything = {
    "tsconfig.json": { compilerOptions: { allowJs: true, outDir: "out" } },
    "a.js": tagged("A"),
    "out/a.js": tagged("Out"),
  };
  expect(await names(everything)).toEqual(["A"]);
});

test("keeps to the options in the tsconfig", async () => {
  const plugins = [{ ...PLUGIN, getters: true, exclude: "src/b.ts" }];
  const { classes } = await list({
    "tsconfig.json": tsconfig({ plugins }),
    "src/a.ts": tagged("A"),
    "src/b.ts": tagged("B"),
  });
  expect(classes).toMatchObject([{ name: "A", members: [{}, { name: "size", checked: true }] }]);
});

test("reports a bad tag, and fails", async () => {
  const result = await createProject(misspeltBank()).run("validated-by list src");
  expect(result).toMatchObject({ status: 1, output: expect.stringContaining("src/account.ts:8:25 - error VB1") });
});

test("prints a member's name as text", async () => {
  const project = createProject({ "a.ts": '/** @validatedBy Boolean */ class A { "\\u001b[2J"() {} }' });
  expect(await project.must("validated-by list a.ts")).toContain("\\u001b[2J");
});

test("shows what revalidates, what a class exempts, and its own callbacks", async () => {
  const project = createProject({
    "a.ts": `/** @invariant \`true\` @unvalidated [set] entry */
      export class A extends Base {
        n = 0;
        get all() { this.n++; return this.start(); }
        start() { setTimeout(() => { this.n++; this.start(); }); }
        /** @revalidates a, b.next */ static link(a, b) {}
      }
      /** @revalidates a @unvalidated entry */ export function mend(a) {}`,
  });
  expect((await project.must("validated-by list a.ts")).replace(/ {2,}/g, "  ").split("\n")).toEqual(
    expect.arrayContaining([
      "  get all  checked on exit (a getter that works on the state)",
      "  static link  no invariant check (static); revalidates: a, b.next",
      "  set  checked on exit (@unvalidated entry)",
      "  callback in start  checked on exit (line 5)",
      "  revalidates on exit: a",
    ]),
  );
  expect(JSON.parse(await project.must("validated-by list --json a.ts"))).toMatchObject({
    classes: [{ callbacks: [{ member: "start", line: 5, checked: true }] }],
    functions: [{ name: "mend", rules: [], revalidates: { targets: ["a"], when: ["exit"] } }],
  });
});

test("shows factories, and the exemptions that overrides inherit", async () => {
  const project = createProject({
    "a.ts": `/** @invariant \`true\` */
      export class A {
        static open() { return new A().start(); }
        static plain() { return new A(); }
        /** @unvalidated */ static draft() { return [new A()]; }
        /** @unvalidated entry */ start() { return this; }
      }
      /** @unvalidated [stop] exit */ class B extends A { stop() {} }
      class C extends B { start() { return this; } stop() {} }
      /** @revalidates result */ export function build() { return new A(); }`,
  });
  expect((await project.must("validated-by list a.ts")).replace(/ {2,}/g, "  ").split("\n")).toEqual(
    expect.arrayContaining([
      "  static open  a factory, whose objects are checked when it ends",
      "  static plain  not checked (static)",
      "  static draft  a factory, whose objects are not checked when it ends",
      "  start  checked on exit (@unvalidated entry in A)",
      "  stop  checked on entry (@unvalidated exit in B)",
      "  a factory, whose objects are checked when it ends",
    ]),
  );
  expect(JSON.parse(await project.must("validated-by list --json a.ts")).functions).toMatchObject([
    { name: "build", factory: { checked: true } },
  ]);
});

test("shows the contracts of types, and postconditions across calls and on throws", async () => {
  const project = createProject({
    "a.ts": `/** @post [get] \`unchanged(this)\` */
      export interface Store { /** @validatedBy min(0) */ size: number; /** @postThrow \`error\` */ get(): void; /** @unvalidated exit */ end(): void }
      export class Box implements Store { size = 0; get() {} end() {} }`,
  });
  expect((await project.must("validated-by list a.ts")).replace(/ {2,}/g, "  ").split("\n")).toEqual(
    expect.arrayContaining([
      "type Store  a.ts:2",
      "  field size: min(0)",
      "  postcondition [get]: unchanged(this)",
      "  get  postcondition on a throw: error",
      "  end  @unvalidated exit",
      "  invariant: Store",
      "  end  checked on entry (@unvalidated exit in Store)",
      "1 type, 1 class and 0 functions with checks.",
    ]),
  );
});
