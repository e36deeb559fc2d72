// Compiles and runs the examples in the README and the docs, with the README's own tsconfig entry.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createProject, readTree, tsconfig } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";
import { blocks, readPage } from "../support/snippets.ts";

const THROWS = /^(.*); \/\/ throws: (.*)$/gm;

const [headline, ...inReadme] = blocks("README.md", "ts");
const examples = [...inReadme, ...["recipes", "when-checks-run"].flatMap((page) => blocks(`docs/${page}.md`, "ts"))];
/** The blocks of this page are files, which their first lines name. */
const modules = blocks("docs/interfaces.md", "ts").map((code) => [/^\/\/ (\S+)/.exec(code)[1], code]);
const programs = [...examples.map((code, index) => [`${index}.ts`, code]), ...modules];
let project;

beforeAll(async () => {
  const printing = (code) =>
    `${code.replace(THROWS, 'try { $1; } catch (error: any) { console.log(error.message.split("\\n")[0]); }')}export {};`;
  project = createProject({
    "tsconfig.json": tsconfig({ plugins: JSON.parse(blocks("README.md", "json")[0]).compilerOptions.plugins }),
    "src/main.ts": headline,
    ...Object.fromEntries(programs.map(([name, code]) => [`src/${name}`, printing(code)])),
  });
  await project.must("tspc");
});

test("the README's first example gives the error that it shows", async () => {
  expect((await project.run("node out/main.js")).output).toContain(blocks("README.md", "text")[0]);
});

test.each(
  programs
    .filter(([, code]) => code.includes("// throws:"))
    .map(([file, code]) => [/(?:class|interface) (\w+)/.exec(code)[1], file, code]),
)("the example with %s throws as it says", async (_, file, code) => {
  const expected = [...code.matchAll(THROWS)].map((match) => match[2]);
  const lines = (await project.must(`node out/${file.replace(/ts$/, "js")}`)).trimEnd().split("\n");
  expect(lines.map((line, at) => line.slice(0, expected[at]?.length))).toEqual(expected);
});

test("every link between pages leads to a page and a heading", () => {
  const pages = ["README.md", ...Object.keys(readTree(path.join(checkout, "docs"))).map((name) => `docs/${name}`)];
  const anchors = (page) =>
    [...readPage(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [...readPage(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => [
      file ? path.join(path.dirname(page), file) : page,
      anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(
      ([file, anchor]) => !fs.existsSync(path.join(checkout, file)) || (anchor && !anchors(file).includes(anchor)),
    ),
  ).toEqual([]);
});
