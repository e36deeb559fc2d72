import { expect, test } from "vitest";
import { guardEdits } from "../../transformer/cli/support/edits.ts";
import { findTsconfigs } from "../../transformer/cli/support/tsconfig.ts";
import { createProject } from "../support/project.ts";

function editsFor(files) {
  const { folder } = createProject(files);
  return guardEdits(folder, [], findTsconfigs(folder));
}

const library = (manifest, outDir?: string) => ({
  "package.json": typeof manifest === "string" ? manifest : { name: "a", ...manifest },
  "tsconfig.json": { compilerOptions: { outDir } },
});

test.each([
  [{}, "out", { prepack: "validated-by verify out" }],
  [{ main: "index.js", scripts: { prepack: "tspc; " } }, "out", { prepack: "tspc && validated-by verify out" }],
  [{ main: "./dist/cjs/index.js" }, "dist/cjs", { prepack: "validated-by verify dist/cjs" }],
  [{ exports: { ".": { import: "./lib/a.mjs" } }, bin: "bin/a.js" }, "out", { prepack: "validated-by verify bin lib" }],
  [{}, "my out", { prepack: 'validated-by verify "my out"' }],
  [{ scripts: { prepare: "husky" } }, "out", { prepare: "husky", prepack: "validated-by verify out" }],
  [{ scripts: { prepare: "npm run build" } }, "out", { prepare: "npm run build", postpack: "validated-by verify out" }],
])("guards %j, which compiles to %s", (manifest, outDir, scripts) => {
  const [edit] = editsFor(library(manifest, outDir)) as any;
  expect(JSON.parse(edit.bytes).scripts).toEqual(scripts);
});

test("keeps the layout of package.json", () => {
  const marked =
    '{\r\n\t"scripts": {\r\n\t\t"test": "t"«,\r\n\t\t"prepack": "validated-by verify out"»\r\n\t}\r\n}\r\n';
  const [edit] = editsFor(library(marked.replace(/«[^»]*»/, ""), "out")) as any;
  expect(edit.bytes.toString()).toBe(marked.replace(/[«»]/g, ""));
});

test.each([{ private: true }, { scripts: { prepack: "tspc && validated-by verify lib" } }])(
  "leaves %j alone",
  (manifest) => {
    expect(editsFor(library(manifest, "out"))).toEqual([]);
  },
);

test.each([undefined, "../elsewhere", "$(echo out)"])("only advises where the folder is %s", (outDir) => {
  expect(editsFor(library({}, outDir))).toEqual([{ note: expect.stringContaining('end its "prepack"') }]);
});

test("guards each published package of a workspace", () => {
  const edits = editsFor({
    "package.json": { private: true },
    "tsconfig.json": { files: [], references: [{ path: "a" }] },
    "a/package.json": { name: "a" },
    "a/tsconfig.json": { compilerOptions: { outDir: "lib" } },
  });
  expect(edits).toMatchObject([{ file: expect.stringMatching(/a\/package\.json$/), added: "validated-by verify lib" }]);
});
