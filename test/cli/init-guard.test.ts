import { expect, test } from "vitest";
import { guardEdits } from "../../transformer/cli/init/edits.ts";
import { findTsconfigs } from "../../transformer/files/tsconfig.ts";
import { createProject } from "../support/project.ts";

function editsFor(files) {
  const { folder } = createProject(files);
  return guardEdits(folder, findTsconfigs(folder));
}

const library = (manifest) => ({
  "package.json": typeof manifest === "string" ? manifest : { name: "a", ...manifest },
  "tsconfig.json": {},
});

const VERIFY = "validated-by verify";

test.each([
  [undefined, { prepack: VERIFY }],
  [{ prepack: "tspc; " }, { prepack: `tspc && ${VERIFY}` }],
  [{ prepack: "tspc 2>&1" }, { prepack: `tspc 2>&1 && ${VERIFY}` }],
  [{ prepack: `tspc && ${VERIFY} lib` }, { prepack: `tspc && ${VERIFY} lib && ${VERIFY}` }],
  [{ prepack: `tspc # && ${VERIFY}` }, { postpack: VERIFY }],
  [{ prepack: "cd src && tspc", postpack: "rm -r out" }, { postpack: `${VERIFY} && rm -r out` }],
  [{ prepack: "tspc & wait", postpack: "a; b || c" }, { postpack: `${VERIFY} && (a; b || c)` }],
  [{ prepack: "tspc || exit 0", postpack: "# a" }, { postpack: `${VERIFY} || exit 1; # a` }],
  [{ prepare: "husky || true" }, { prepack: VERIFY }],
  [{ prepare: "node .husky/install.mjs" }, { prepack: VERIFY }],
  [{ prepare: "node make.js" }, { prepare: `node make.js && ${VERIFY} --if-packing`, postpack: VERIFY }],
  [{ prepare: "run-s husky build" }, { prepare: `run-s husky build && ${VERIFY} --if-packing`, postpack: VERIFY }],
  [
    { prepare: "npx -p ts-patch tspc" },
    { prepare: `npx -p ts-patch tspc && ${VERIFY} --if-packing`, postpack: VERIFY },
  ],
  [{ prepare: "npx husky && ts-patch install -s" }, { prepack: VERIFY }],
  [{ prepare: "node scripts/hooks.js" }, { postpack: VERIFY }],
  [{ prepare: "cd src && tspc" }, { postpack: VERIFY }],
])("guards the scripts %j, once", (scripts, changed) => {
  const [edit] = editsFor(library({ scripts })) as any;
  expect(JSON.parse(edit.bytes).scripts).toEqual({ ...scripts, ...changed });
  expect(editsFor(library(edit.bytes.toString()))).toEqual([]);
});

test("keeps the layout of package.json", () => {
  const marked = '{\r\n\t"scripts": {\r\n\t\t"test": "t"«,\r\n\t\t"prepack": "validated-by verify"»\r\n\t}\r\n}\r\n';
  const [edit] = editsFor(library(marked.replace(/«[^»]*»/, ""))) as any;
  expect(edit.bytes.toString()).toBe(marked.replace(/[«»]/g, ""));
});

test("leaves a private package alone", () => {
  expect(editsFor(library({ private: true }))).toEqual([]);
});

test("guards each published package of a workspace", () => {
  const edits = editsFor({
    "package.json": { private: true },
    "tsconfig.json": { files: [], references: [{ path: "a" }] },
    "a/package.json": { name: "a" },
    "a/tsconfig.json": { compilerOptions: { outDir: "lib" } },
  });
  expect(edits).toMatchObject([{ file: expect.stringMatching(/a\/package\.json$/), additions: [{ added: VERIFY }] }]);
});
