import fs from "node:fs";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { bank } from "../support/bank.ts";
import { createProject } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";

const MARKER = "validated-by:checks@1";
const CHECKED = `f("${MARKER}");`;

test("names each file that holds checks, and no other", async () => {
  const checked = {
    "out/deep/single.cjs": `f('${MARKER}'); return;`,
    "out/double.js": CHECKED,
    "out/eval.js": `eval("f(\\"${MARKER}\\")");`,
    "out/page.html": `<p>It's</p><script type="module">${CHECKED}</script>`,
    "out/regex.js": `const slashes = /\\/*/, url = "http://x"; ${CHECKED} /* */`,
    "out/script": `#!/usr/bin/env node\n${CHECKED}`,
    "out/template.mjs": `f(\`${MARKER}\`);`,
    "out/too-deep.js": `${"(".repeat(200_000)}"${MARKER}"${")".repeat(200_000)}`,
    "out/unicode.js": `/* ${"😀".repeat(40)} */ ${CHECKED} // and a comment`,
    "out/unparsable.js": `${CHECKED} }{`,
    "out/with-comment.js": `// "${MARKER}"\n${CHECKED}`,
  };
  const clean = {
    "out/block.js": `const é = "😀"; /* ${CHECKED} */`,
    "out/commented.html": `<!-- <script>${CHECKED}</script> --><p>"${MARKER}"</p>`,
    "out/line.js": `// ${CHECKED}`,
    "out/main.d.ts": `declare const marker: "${MARKER}";`,
    "out/main.js.map": JSON.stringify({ sourcesContent: [CHECKED] }),
    "out/node_modules/validated-by/dist/marker.js": CHECKED,
    "out/tag.js": "/** @validatedBy check */ class A {}",
  };
  const { status, output } = await createProject({ ...checked, ...clean }).run("validated-by verify out");
  expect(output.match(/out\/\S+/g)).toEqual(Object.keys(checked));
  expect(status).toBe(1);
});

test("sees through minifying, and passes a production bundle that imports the package", async () => {
  const project = createProject({
    ...bank((text) => text.replace(/^function attempt/m, 'import * as all from "validated-by"; console.log(all);\n$&')),
    "esbuild.mjs": swap(snippet("esbuild.mjs"), "plugins:", "minify: true, plugins:"),
  });
  const command = "node esbuild.mjs && validated-by verify out";
  expect(await project.run(command)).toMatchObject({ status: 1, output: expect.stringContaining("out/main.js\n") });
  expect(await project.must(command, { NODE_ENV: "production" })).toBe("No checks in 1 file.\n");
  expect(project.read("out/main.js")).toContain("ERR_VALIDATED_BY");
});

test("takes several folders and files, follows links, and reads executables", async () => {
  const project = createProject({
    "a/one.js": "",
    "b/tool": `\0\0${CHECKED}`,
    "far/two.js": CHECKED,
    "three.txt": CHECKED,
  });
  fs.symlinkSync("../far", project.at("a/link"));
  fs.symlinkSync(".", project.at("a/loop"));
  fs.symlinkSync("nowhere", project.at("a/dangling.js"));
  expect((await project.run("validated-by verify a b three.txt")).output).toContain(
    "3 of 4 files:\n  a/link/two.js\n  b/tool\n  three.txt\n",
  );
});

test.each([
  ["missing", "missing - error VB4102: This path cannot be read: it does not exist."],
  ["docs", "docs - error VB4104: There is no JavaScript here"],
])("fails on the folder %s, even beside a clean one", async (folder, message) => {
  const project = createProject({ "out/a.js": "", "docs/a.md": "" });
  expect(await project.run(`validated-by verify out ${folder}`)).toMatchObject({
    status: 1,
    output: expect.stringContaining(message),
  });
});

test("passes over what next dev left beside a finished build, unless it is named", async () => {
  const project = createProject({
    ".next/dev/server/page.js": CHECKED,
    ".next/cache/a.js": CHECKED,
    ".next/server/page.js": "",
  });
  expect((await project.run("validated-by verify .next")).status).toBe(1);
  project.write({ ".next/BUILD_ID": "1" });
  expect(await project.must("validated-by verify .next")).toBe("No checks in 1 file.\n");
  expect((await project.run("validated-by verify .next/dev")).status).toBe(1);
});

test("prints a file's name as text", async () => {
  const { output } = await createProject({ "out/\u001b[2J.js": CHECKED }).run("validated-by verify out");
  expect(output).toContain("out/\\u001b[2J.js");
});

test("finds the marker wherever esbuild's lineLimit splits it", async () => {
  const outputs = Array.from({ length: 24 }, (_, index) => [
    `out/${index}.js`,
    transformSync(CHECKED, { lineLimit: index + 1, minify: true }).code,
  ]);
  expect(outputs.filter(([, code]) => !code.includes(MARKER)).length).toBeGreaterThan(15);
  const { output } = await createProject(Object.fromEntries(outputs)).run("validated-by verify out");
  expect(output).toContain("Checks found in 24 of 24 files");
});

test.each([
  [{ files: ["esm", "cjs", "!cjs/test"], bin: "./tools/run.js", bundledDependencies: ["inner"] }, {}],
  [
    { main: "esm/a.js", directories: { bin: "tools" } },
    { ".gitignore": "cjs", ".npmignore": "esm\ntools" },
  ],
])("with no folder, reads what npm packs of %j", async (fields, ignores) => {
  const code = ["esm/a.js", "esm/b.js", "cjs/a.js", "cjs/test/a.js", "tools/run.js", "scratch/a.js"];
  const installed = ["inner", "deeper", "outer"].flatMap((name) => [
    [`node_modules/${name}/index.js`, CHECKED],
    [`node_modules/${name}/package.json`, { name, version: "1.0.0", dependencies: { deeper: "1" } }],
  ]);
  const project = createProject({
    ...Object.fromEntries([...code.map((file) => [file, CHECKED]), ...installed]),
    ...ignores,
    "package.json": { name: "a", version: "1.0.0", dependencies: { inner: "1", outer: "1" }, ...fields },
  });
  const [{ files }] = JSON.parse(await project.must("npm pack --dry-run --json --silent --no-update-notifier"));
  const packed = files.map(({ path }) => path).filter((file) => file.endsWith(".js"));
  const { status, output } = await project.run("validated-by verify");
  expect(output.match(/\S+\.js$/gm)).toEqual(packed.toSorted());
  expect(status).toBe(1);
});

test("with no folder, passes a package of types, and fails one that is private or not built", async () => {
  const verify = (fields) =>
    createProject({ "package.json": { name: "a", ...fields }, "out/a.d.ts": "" }).run("validated-by verify");
  expect(await verify({ types: "out/a.d.ts" })).toMatchObject({ status: 0 });
  expect((await verify({ main: "out/a.js" })).output).toContain("VB4104");
  expect((await verify({ private: true })).output).toContain("Name a folder to verify.");
});
