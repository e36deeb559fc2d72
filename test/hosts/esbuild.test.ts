import { createRequire } from "node:module";
import path from "node:path";
import * as esbuild from "esbuild";
import { afterEach, expect, inject, test, vi } from "vitest";
import { bank, expectChecked, misspeltBank, nearMissBank } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";

const validatedBy = createRequire(path.join(inject("sandbox"), "_"))("validated-by/esbuild");
const MARKER = "validated-by:checks@1";
const TAGGED = "/** @validatedBy never */ class A {}\nfunction never() { return false; }\n";

const settings = (project, more = {}): esbuild.BuildOptions => ({
  absWorkingDir: project.folder,
  entryPoints: ["src/main.ts"],
  outdir: "out",
  bundle: true,
  platform: "node",
  format: "esm",
  logLevel: "silent",
  plugins: [validatedBy()],
  ...more,
});

async function build(project, more = {}) {
  await esbuild.build(settings(project, more));
  return project.read("out/main.js");
}

const loader = (filter: RegExp, contents: string): esbuild.Plugin => ({
  name: "neighbour",
  setup: (build) => build.onLoad({ filter }, () => ({ contents })),
});

afterEach(() => vi.unstubAllEnvs());

test("takes the mode from enabled, then VALIDATED_BY, then define", async () => {
  const project = createProject(bank());
  const define = { "process.env.NODE_ENV": '"production"' };
  expect(await build(project, { define })).toBe(await build(project, { define, plugins: [] }));
  expect(await build(project, { minify: true })).toContain(MARKER);
  vi.stubEnv("VALIDATED_BY", "ON");
  expect(await build(project, { define })).toContain(MARKER);
  expect(await build(project, { plugins: [validatedBy({ enabled: false })] })).not.toContain(MARKER);
  vi.stubEnv("VALIDATED_BY", "maybe");
  await expect(build(project)).rejects.toThrow("VB2003");
});

test.each([
  [{ minify: true }, false],
  [{ minifySyntax: true, minifyWhitespace: true, minifyIdentifiers: true, platform: "browser" }, false],
  [{ minifySyntax: true }, true],
  [{ minify: true, platform: "neutral" }, true],
  [{ minify: true, define: { "process.env.NODE_ENV": '"development"' } }, true],
  [{ minify: true, define: { "process.env": "{}" } }, false],
])("is in production just where esbuild writes NODE_ENV as such: %j", async (more, checked) => {
  const project = createProject({ "src/main.ts": `${TAGGED} new A(); console.log(process.env.NODE_ENV);` });
  const code = await build(project, { platform: undefined, ...more });
  expect([code.includes(MARKER), code.includes('console.log("production")')]).toEqual([checked, !checked]);
});

test("gives the notice for a build or a rebuild on disk, and not while it watches or writes nothing", async () => {
  const project = createProject({
    ...bank(),
    "src/plain.ts": "console.log(1);",
    "build.js": `import { build, context } from "esbuild";
      import validatedBy from "validated-by/esbuild";
      const settings = { entryPoints: ["src/main.ts"], outdir: "out", bundle: true, plugins: [validatedBy()] };
      await build({ ...settings, write: false });
      await build({ ...settings, entryPoints: ["src/plain.ts"] });
      let end;
      const built = new Promise((resolve) => (end = resolve));
      const watcher = await context({ ...settings, plugins: [validatedBy(), { name: "end", setup: (b) => b.onEnd(end) }] });
      await Promise.all([watcher.watch(), built]);
      await watcher.dispose();
      console.error("quiet so far");
      const once = await context(settings);
      await once.rebuild();
      process.exit();`,
  });
  // esbuild's own process may complain that it was left running, after ours has ended.
  const [ours] = (await project.must("node build.js")).split("fatal error: all goroutines");
  expect(ours).toMatch(/^quiet so far\n.*NODE_ENV=production.*\n$/);
});

test("reads globs from the working directory of the build", async () => {
  const project = createProject(bank());
  const built = (options) => build(project, { plugins: [validatedBy(options)] });
  expect(await built({ include: "src/**" })).toContain(MARKER);
  expect(await built({ exclude: "src/account.ts" })).not.toContain(MARKER);
});

test("gives diagnostics as esbuild's own, with columns in bytes", async () => {
  const failed = await esbuild
    .build(settings(createProject({ "src/main.ts": "\n'é'; /** @validatedBy nowhere */ class A {}" })))
    .catch((error) => error);
  const { location, notes } = failed.errors[0];
  expect(location).toMatchObject({ file: "src/main.ts", line: 2, length: 7 });
  expect(Buffer.from(location.lineText).subarray(location.column).toString()).toMatch(/^nowhere/);
  expect(notes).toHaveLength(1);
  const { warnings } = await esbuild.build(settings(createProject(nearMissBank())));
  expect(warnings).toMatchObject([{ pluginName: "validated-by", location: { file: "src/account.ts", line: 8 } }]);
});

test("rebuilds as a tag is broken, mended and removed", async () => {
  const project = createProject(misspeltBank());
  const context = await esbuild.context(settings(project));
  try {
    await expect(context.rebuild()).rejects.toThrow("solvnet");
    project.write(bank());
    await context.rebuild();
    expectChecked(await project.must("node out/main.js"));
    project.write(bank((text) => text.replace("@validatedBy", "")));
    await context.rebuild();
    expect(project.read("out/main.js")).not.toContain(MARKER);
  } finally {
    await context.dispose();
  }
});

test("keeps to the loader option, the tsconfig and import attributes", async () => {
  const project = createProject({
    "tsconfig.json": tsconfig({ jsxFactory: "make", jsx: "react" }),
    "src/main.ts":
      'import "./view.js"; import a from "./a.raw.ts"; import b from "./b.ts" with { type: "text" }; console.log(a, b);',
    "src/view.js": `${TAGGED} console.log(<p />);`,
    "src/a.raw.ts": TAGGED,
    "src/b.ts": TAGGED,
  });
  const code = await build(project, { loader: { ".js": "jsx", ".raw.ts": "text" } });
  expect(code).toContain('make("p"');
  expect(code).toContain(MARKER);
  expect(code.split(JSON.stringify(TAGGED))).toHaveLength(3);
});

test("leaves untagged files to later plugins, also one that it warns of", async () => {
  const plugins = [validatedBy(), loader(/checks\.ts$/, 'export const solvent = () => "from the neighbour";')];
  const project = createProject({ ...bank(), "src/checks.ts": "/** @validateBy solvent */ class A {}" });
  expect(await build(project, { plugins })).toContain("from the neighbour");
});

test("fails when an earlier plugin takes a tagged file, and only then", async () => {
  const project = createProject(bank());
  const after = (neighbour) => esbuild.build(settings(project, { plugins: [neighbour, validatedBy()] }));
  await expect(after(loader(/account\.ts$/, "export class Account {}"))).rejects.toThrow(/account\.ts.*VB4001/);
  const result = await after(loader(/checks\.ts$/, "export function solvent() {}"));
  expect(result).toMatchObject({ errors: [], metafile: undefined });
});

test("warns of a tagged component, which its own plugin must load", async () => {
  const project = createProject({
    "src/main.ts": 'import "./A.vue"; import "./B.vue";',
    "src/A.vue": `<script>${TAGGED}</script>`,
    "src/B.vue": "<script>class B {}</script>",
  });
  const { warnings } = await esbuild.build(settings(project, { plugins: [validatedBy(), loader(/\.vue$/, "")] }));
  expect(warnings).toMatchObject([{ text: expect.stringContaining("VB4012"), location: { file: "src/A.vue" } }]);
});

test("leaves the metafile to a later plugin that asks for it", async () => {
  const later = { name: "later", setup: ({ initialOptions }) => void (initialOptions.metafile ??= true) };
  const plugins = [loader(/nothing/, ""), validatedBy(), later];
  expect((await esbuild.build(settings(createProject(bank()), { plugins }))).metafile).toHaveProperty("inputs");
});

test("checks text given as stdin", async () => {
  const project = createProject();
  const stdin = { contents: `${TAGGED} new A();`, loader: "ts", resolveDir: project.folder };
  await build(project, { entryPoints: [], outdir: undefined, outfile: "out/main.js", stdin });
  expect((await project.run("node out/main.js")).output).toContain("broke never");
});

test.each(["esm", "cjs"])("checks a file with no import or export, unbundled, as %s", async (format) => {
  const project = createProject({ "package.json": {}, "src/main.ts": `${TAGGED} new A();` });
  const outfile = format === "esm" ? "out.mjs" : "out.cjs";
  await esbuild.build(settings(project, { bundle: false, format, outdir: undefined, outfile }));
  expect((await project.run(`node ${outfile}`)).output).toContain("broke never");
});

test("checks a file that only names the marker", async () => {
  const project = createProject({ "src/main.ts": `${TAGGED} console.log("${MARKER}"); new A();` });
  await build(project);
  expect((await project.run("node out/main.js")).output).toContain("broke never");
});

test("names an oddly named file in the map as a plain build does", async () => {
  const project = createProject({ "src/main.ts": 'import "./a b é.ts";', "src/a b é.ts": `${TAGGED} new A();` });
  const sources = async (more) => {
    await build(project, { sourcemap: true, packages: "external", ...more });
    return JSON.parse(project.read("out/main.js.map")).sources;
  };
  expect(await sources({})).toEqual(await sources({ plugins: [] }));
});
