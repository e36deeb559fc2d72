import fs from "node:fs";
import { expect, test } from "vitest";
import { FULL_ENTRY, withEntry } from "../../transformer/cli/init/plugin-entry.ts";
import { compilerOption, readTsconfig } from "../../transformer/files/tsconfig.ts";
import { bank } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";

const NAME = '"name": "validated-by/editor"';
const TRANSFORM = '"transform": "validated-by/transformer", "transformProgram": true';
const ENTRY = `{ ${NAME}, ${TRANSFORM} }`;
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
  ["CR line ends", `{\r  "compilerOptions": {\r    "strict": true«,» // Why«\r    ${LIST}»\r  }\r}`],
  ["two sets of options", `{ "compilerOptions": { "strict": true }, "compilerOptions": { "a": 1«, ${LIST}» } }`],
  ["a list in the first set", `{ "compilerOptions": { "plugins": [«${ENTRY}»] }, "compilerOptions": {} }`],
  ["two lists", `{ "compilerOptions": { "plugins": [], "plugins": [«${ENTRY}»] } }`],
  ["one line", `{"compilerOptions":{"strict":true«, ${LIST}»},"include":["src"]}`],
  ["a byte-order mark", `\uFEFF{ "include": ["é"]«, "compilerOptions": { ${LIST} }» }`],
  ["an empty object", `{« "compilerOptions": { ${LIST} } »}`],
  ["empty options", `{\n    "compilerOptions": {«\n        ${LIST}»\n    }\n}`],
  ["only a comment", `// Nothing yet«\n{ "compilerOptions": { ${LIST} } }\n»`],
  ["an empty list", `{ "compilerOptions": { "plugins": [«${ENTRY}»] } }`],
  ["another plugin", `{ "compilerOptions": { "plugins": [{ "name": "next" }«, ${ENTRY}»] } }`],
  [
    "half an entry",
    `{ "compilerOptions": { "plugins": [{ "transform": "validated-by/transformer"«, ${NAME}, "transformProgram": true» }] } }`,
  ],
  ["an entry with no name", `{ "compilerOptions": { "plugins": [{ ${TRANSFORM}, "entry": false«, ${NAME}» }] } }`],
  ["the editor's entry", `{ "compilerOptions": { "plugins": [{ ${NAME}«, ${TRANSFORM}» }] } }`],
  ["the two apart", `{ "compilerOptions": { "plugins": [{ ${NAME} }, { ${TRANSFORM} }] } }`],
])("adds the entry to a tsconfig with %s, once", (_, marked) => {
  const add = (text: string) => {
    const file = createProject({ "tsconfig.json": text }).at("tsconfig.json");
    return withEntry(file, text, compilerOption(readTsconfig(file), "plugins"), FULL_ENTRY);
  };
  const expected = marked.replace(/[«»]/g, "");
  expect(add(marked.replace(/«[^»]*»/g, ""))).toBe(expected);
  expect(add(expected)).toBe(expected);
});

test("sets up a library, and is safe to repeat", async () => {
  const project = createProject({
    "package.json": { scripts: { prepack: "npm run build" } },
    "tsconfig.json": tsconfig({ plugins: undefined }),
  });
  expect(await project.must("validated-by init")).toMatch(/^Added to "plugins".*\nAdded to "prepack"[^]*"tspc"/);
  expect(JSON.parse(project.read("package.json")).scripts.prepack).toBe("npm run build && validated-by verify");
  const after = project.tree(".");
  expect(await project.must("validated-by init")).toContain("already has the entry");
  expect(project.tree(".")).toEqual(after);
});

test("writes only the editor's name where a bundler builds, and list takes its options", async () => {
  const project = createProject({ ...bank(), "tsconfig.json": tsconfig({ plugins: undefined }), "vite.config.ts": "" });
  expect(await project.must("validated-by init")).not.toContain("Compile with");
  expect(JSON.parse(project.read("tsconfig.json")).compilerOptions.plugins).toEqual([{ name: "validated-by/editor" }]);
  project.write({
    "tsconfig.json": tsconfig({ plugins: [{ name: "next" }, { name: "validated-by/editor", geters: 1 }] }),
  });
  expect((await project.run("validated-by list")).output).toMatch(/tsconfig\.json:2\d:9 - error VB2001/);
});

test("fails, and changes nothing, where there is no route", async () => {
  const project = createProject({ "angular.json": {}, "tsconfig.json": tsconfig({ plugins: undefined }) });
  const before = project.tree(".");
  expect(await project.run("validated-by init")).toMatchObject({
    status: 1,
    output: expect.stringMatching(/Angular is not supported[^]*The nearest/),
  });
  expect(project.tree(".")).toEqual(before);
});

test("--dry-run writes nothing", async () => {
  const project = createProject({ "tsconfig.json": { compilerOptions: { outDir: "out" } } });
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
    "tsconfig.json": { files: [], references: ["a", "b/tsconfig.json", "node_modules/c"].map((path) => ({ path })) },
    "node_modules/c/tsconfig.json": {},
    "node_modules/c/package.json": { name: "c" },
  });
  const before = project.tree(".");
  await project.must("validated-by init");
  expect(JSON.parse(project.read("a/tsconfig.json")).compilerOptions.plugins).toEqual([
    { name: "next" },
    JSON.parse(ENTRY),
  ]);
  const changed = Object.entries(project.tree(".")).filter(([name, text]) => text !== before[name]);
  expect(changed.map(([name]) => name)).toEqual([".vscode/settings.json", "a/tsconfig.json", "package.json"]);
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
    "package.json": {
      private: true,
      devDependencies: { jest: "30", "@swc/jest": "0", eslint: "10" },
      scripts: { dev: "tsx watch src/main.ts" },
    },
    "vite.config.mts": "",
  });
  const output = await project.must("validated-by init");
  expect(output.match(/^\w+$/gm)).toEqual(["Vite", "Jest", "tsx", "ESLint"]);
  expect(output).toContain('["validated-by/jest", { next: "@swc/jest" }]');
  expect(output).toContain("no file is changed");
});

test("a write that fails half-way changes no file, and leaves none behind", async () => {
  const project = createProject({
    "tsconfig.json": { references: [{ path: "a" }] },
    "a/tsconfig.json": `// ${"long ".repeat(1000)}\n{}`,
  });
  const before = project.tree(".");
  expect((await project.run("ulimit -f 2 && validated-by init")).output).toMatch(/^a\/tsconfig\.json - error VB4107/);
  expect(project.tree(".")).toEqual(before);
});

test("keeps a link and permissions, and adds to VS Code's settings what the user has not set", async () => {
  const project = createProject({
    ".git/HEAD": "",
    ".vscode/settings.json": '{\n  // Mine\n  "typescript.enablePromptUseWorkspaceTsdk": false\n}\n',
    "app/package.json": { private: true },
    "app/node_modules/typescript/package.json": { version: "5.9.3" },
    "shared.json": {},
  });
  fs.chmodSync(project.at("shared.json"), 0o640);
  fs.symlinkSync("../shared.json", project.at("app/tsconfig.json"));
  await project.must("cd app && validated-by init");
  expect(project.read("shared.json")).toContain(ENTRY);
  expect(fs.statSync(project.at("shared.json")).mode & 0o777).toBe(0o640);
  const lib = '"app/node_modules/typescript/lib"';
  expect(project.read(".vscode/settings.json")).toBe(
    `{\n  // Mine\n  "typescript.enablePromptUseWorkspaceTsdk": false,\n  "js/ts.tsdk.path": ${lib},\n  "typescript.tsdk": ${lib}\n}\n`,
  );
});

test("makes VS Code offer the workspace's TypeScript, and only advises where its settings are broken", async () => {
  const files = { "node_modules/typescript/package.json": { version: "6.0.3" }, "tsconfig.json": {} };
  const project = createProject(files);
  await project.must("validated-by init");
  expect(JSON.parse(project.read(".vscode/settings.json"))).toMatchObject({
    "js/ts.tsdk.path": "node_modules/typescript/lib",
    "js/ts.tsdk.promptToUseWorkspaceVersion": true,
  });
  project.write({ ".vscode/settings.json": "{ oops" });
  expect(await project.must("validated-by init")).toContain(".vscode/settings.json cannot be read");
});
