import fs from "node:fs";
import { expect, test } from "vitest";
import { bank, expectChecked } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";

const ENTRY = '{ "transform": "validated-by/transformer", "transformProgram": true }';
const LIST = `"plugins": [${ENTRY}]`;

// «Marked» text is what `init` inserts. All the rest must stay as it is.
test.each([
  [
    "comments",
    `{\n  // Top\n  "compilerOptions": {\n    "strict": true«,» // Why\n    /* "x": 1, */«\n    ${LIST}»\n  }\n}\n`,
  ],
  [
    "a trailing comma, tabs and CRLF",
    `{\r\n\t"compilerOptions": {\r\n\t\t"strict": true,«\r\n\t\t${LIST},»\r\n\t},\r\n}`,
  ],
  ["one line", `{"compilerOptions":{"strict":true«, ${LIST}»},"include":["src"]}`],
  ["a byte-order mark", `\uFEFF{ "include": ["é"]«, "compilerOptions": { ${LIST} }» }`],
  ["an empty object", `{« "compilerOptions": { ${LIST} } »}`],
  ["empty options", `{\n    "compilerOptions": {«\n        ${LIST}»\n    }\n}`],
  ["only a comment", `// Nothing yet«\n{ "compilerOptions": { ${LIST} } }\n»`],
  ["an empty list", `{ "compilerOptions": { "plugins": [«${ENTRY}»] } }`],
  ["another plugin", `{ "compilerOptions": { "plugins": [{ "name": "next" }«, ${ENTRY}»] } }`],
  [
    "half an entry",
    '{ "compilerOptions": { "plugins": [{ "transform": "validated-by/transformer"«, "transformProgram": true» }] } }',
  ],
])("adds the entry to a tsconfig with %s, once", async (_, marked) => {
  const project = createProject({ "tsconfig.json": marked.replace(/«[^»]*»/g, "") });
  expect(await project.must("validated-by init && validated-by init")).toMatch(/^Added [^]*already has the entry/);
  expect(project.read("tsconfig.json")).toBe(marked.replace(/[«»]/g, ""));
});

test("what it writes makes tspc check", async () => {
  const project = createProject({ ...bank(), "tsconfig.json": tsconfig({ plugins: undefined }) });
  expect(await project.must("validated-by init")).toContain('Compile with "tspc"');
  expectChecked(await project.must("tspc && node out/main.js"));
});

test("--dry-run writes nothing", async () => {
  const project = createProject({ "tsconfig.json": "{}" });
  const before = project.tree(".");
  expect(await project.must("validated-by init --dry-run")).toContain(
    `Would add to "plugins" in tsconfig.json: ${ENTRY}`,
  );
  expect(project.tree(".")).toEqual(before);
});

test("keeps bytes that are not UTF-8", async () => {
  const project = createProject({ "tsconfig.json": Buffer.from("// caf\xe9\n{}", "latin1") });
  await project.must("validated-by init");
  expect(fs.readFileSync(project.at("tsconfig.json"), "latin1")).toMatch(/^\/\/ caf\xe9\n.*transformProgram/);
});

test.each([
  ["little", (text) => Buffer.from(text, "utf16le")],
  ["big", (text) => Buffer.from(text, "utf16le").swap16()],
])("reads %s-endian UTF-16, and keeps it", async (_, encode) => {
  const project = createProject({
    ...bank(),
    "base.json": encode('\uFEFF{ "include": ["src"] }'),
    "tsconfig.json": encode('\uFEFF// 设置\r\n{ "extends": "./base.json" }'),
  });
  expect(await project.must("validated-by init && validated-by list")).toContain("class Account");
  expect(fs.readFileSync(project.at("tsconfig.json"))).toEqual(
    encode(`\uFEFF// 设置\r\n{ "extends": "./base.json", "compilerOptions": { ${LIST} } }`),
  );
});

test("repeats inherited plugins, and adds nothing where the entry is inherited", async () => {
  const project = createProject({
    "other.json": { compilerOptions: { plugins: [{ name: "next" }] } },
    "ours.json": `{ "compilerOptions": { ${LIST} } }`,
    "a/tsconfig.json": { extends: "../other" },
    "b/tsconfig.json": { extends: ["../other", "../ours.json"] },
    "tsconfig.json": { files: [], references: [{ path: "a" }, { path: "b/tsconfig.json" }] },
  });
  const before = project.tree(".");
  await project.must("validated-by init");
  expect(JSON.parse(project.read("a/tsconfig.json")).compilerOptions.plugins).toEqual([
    { name: "next" },
    JSON.parse(ENTRY),
  ]);
  expect(project.tree(".")).toEqual({ ...before, "a/tsconfig.json": expect.anything() });
});

test("changes no file when one of them is wrong", async () => {
  const project = createProject({
    "tsconfig.json": { references: [{ path: "a" }] },
    "a/tsconfig.json": '{ "compilerOptions": { "plugins": {} } }',
  });
  const before = project.tree(".");
  expect((await project.run("validated-by init")).output).toContain(
    'a/tsconfig.json:1:35 - error VB4106: "plugins" is not an array.',
  );
  expect(project.tree(".")).toEqual(before);
});

test("gives the lines for each tool that the project uses", async () => {
  const project = createProject({
    "package.json": { devDependencies: { jest: "30", "@swc/jest": "0" }, scripts: { dev: "tsx watch src/main.ts" } },
    "vite.config.mts": "",
  });
  const output = await project.must("validated-by init");
  expect(output.match(/^\w+$/gm)).toEqual(["Vite", "Jest", "tsx"]);
  expect(output).toContain('["validated-by/jest", { next: "@swc/jest" }]');
  expect(output).toContain("no file is changed");
});
