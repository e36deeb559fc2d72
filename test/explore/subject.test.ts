// What `explore` learns from source and tags, and how it bundles, with no process of its own.
import { expect, test } from "vitest";
import { openProject } from "../../transformer/cli/explore/project.ts";
import { createBundler } from "../../transformer/explore/subject/bundle/bundler.ts";
import { makerNamesOf } from "../../transformer/explore/subject/maker-names.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { subjectsOf } from "./subject-support.ts";

const config = { "tsconfig.json": tsconfig({ lib: ["es5"] }) };
const parametersOf = (subject, name) => subject.callables.find((each) => each.name === name).parameters;

test("each parameter has the patterns, schemas and literals of its own rules, and says if its type is missing", async () => {
  const { Cart, serial } = await subjectsOf(
    createProject({
      ...config,
      "src/checks.ts":
        "export const Note = {}, Size = {}, ZIP = /z/; export const isCode = (text: string) => /^c$/.test(text);",
      "src/cart.ts": `import { ZIP, isCode } from "./checks.js";
        import type { Note } from "./checks.js";
        const SKU = /^s+$/i;
        const isSku = (text: string) => SKU.test(text);
        class Base { ship(to: { zip: string; city: string }, code: string) {} }
        export class Cart extends Base {
          /** @pre \`/^o$/.test(owner)\` */
          private constructor(owner: string) { super(); }
          static of(size: number, owner: string) { return new Cart(owner); }
          /** @pre \`isSku(sku) && count < 99\` */
          add(sku: string, count: number) {}
          /** @pre \`ZIP.test(to.zip) && isCode(code)\` */
          ship(to: { zip: string; city: string }, code: string) {}
          /** @validatedBy Note */
          annotate(note: unknown, /** @validatedBy import("./checks.js").Size */ size: any[], done: () => any) {}
        }
        /** @pre \`plate.match(/^p$/) !== null\` */
        export function serial({ plate }: { plate: string }) {}`,
    }),
  );
  const patterns = (slot) => (slot.patterns ?? []).map(({ source, flags }) => `/${source}/${flags}`);
  const schemas = (slot) => slot.schemas.map((index) => Cart.schemas[index].source);

  const [sku, count] = parametersOf(Cart, "add");
  expect([patterns(sku), patterns(count), sku.literals.numbers, count.literals.numbers]).toEqual([
    ["/^s+$/i"],
    [],
    [],
    [99],
  ]);
  expect(parametersOf(Cart, "of").map(patterns)).toEqual([[], ["/^o$/"]]);
  expect(patterns(parametersOf(serial, "serial")[0].shape.fields[0])).toEqual(["/^p$/"]);

  const [to, code] = parametersOf(Cart, "ship");
  expect([schemas(to.shape.fields[0]), to.shape.fields[1].schemas, schemas(code)]).toEqual([
    ["ZIP"],
    undefined,
    ["isCode"],
  ]);
  expect(patterns(code)).toEqual(["/^c$/"]);
  const [note, size, done] = parametersOf(Cart, "annotate");
  expect([schemas(note), schemas(size)]).toEqual([
    ['require("./checks.js")["Note"]'],
    ['require("./checks.js")["Size"]'],
  ]);
  expect([note.guessed, size.guessed, done.guessed]).toEqual([false, true, false]);

  expect(code.aims).toEqual(["Cart.ship.code", "Base.ship.code"]);
  expect(makerNamesOf(Cart)).toContain("Cart.add.sku");
  expect(makerNamesOf(Cart)).not.toContain("Cart.add.plate");
});

test("an implementation that uses a package is left alone, unless the subject's module uses that too", async () => {
  const adapter = (name, from) => `import { it } from "${from}"; import type { Lock } from "./lock.js";
    export class ${name} implements Lock { take() { it(); } }`;
  const { Job } = await subjectsOf(
    createProject({
      "tsconfig.json": tsconfig({ lib: ["es5"], paths: { "@/*": ["./src/*"] } }),
      "node_modules/client/index.d.ts": "export function it(): void;",
      "node_modules/injector/index.d.ts": "export function it(): void;",
      "src/lock.ts": "export interface Lock { take(): void } export function it() {}",
      "src/remote.ts": adapter("Remote", "client"),
      "src/injected.ts": adapter("Injected", "injector"),
      "src/local.ts": adapter("Local", "@/lock.js"),
      "src/lock.test.ts": adapter("InTest", "@/lock.js"),
      "src/job.ts": `import "injector"; import type { Lock } from "./lock.js";
        /** @invariant \`true\` */ export class Job { constructor(lock: Lock) {} }`,
    }),
  );
  expect(Job.exports.map(({ local }) => local)).toEqual(["Job", "Injected", "Local"]);
});

async function bundles(files, onFile) {
  const project = createProject({ ...config, ...files });
  const subjects = await subjectsOf(project);
  const instrument = (code, file) => (onFile(file), code);
  const bundleOf = createBundler(Object.values(subjects), {
    ...openProject(project.folder, []),
    setup: undefined,
    signal: new AbortController().signal,
    instrument,
  });
  return Object.fromEntries(
    await Promise.all(Object.values(subjects).map(async (subject) => [subject.name, await bundleOf(subject)])),
  );
}

test("classes behind a barrel share one build, which one broken module does not spoil", async () => {
  const names = Array.from({ length: 12 }, (_, index) => `Part${index}`);
  const tagged = (name) => `/** @invariant \`true\` */ export class ${name} {}`;
  const loaded: string[] = [];
  const { Alone, Broken, ...parts } = await bundles(
    {
      ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, `import "./index.js"; ${tagged(name)}`])),
      "src/index.ts": names.map((name) => `export * from "./${name}.js";`).join("\n"),
      "src/alone.ts": tagged("Alone"),
      "src/broken.ts": `import "./nowhere.js"; ${tagged("Broken")}`,
    },
    (file) => loaded.push(file),
  );
  expect(new Set(Object.values<any>(parts).map(({ code }) => code)).size).toBe(1);
  expect(parts.Part0.code).toContain("Part11");
  expect(Alone.code).not.toContain("Part0");
  expect(Broken.problem).toContain('Could not resolve "./nowhere.js"');
  expect(loaded).toHaveLength(15);
});
