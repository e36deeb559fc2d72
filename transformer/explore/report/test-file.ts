// `--write`: a subject's findings as a test file.
import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { packageType } from "../../files/package-type.js";
import { relativePath } from "../../paths.js";
import type { Finding } from "../findings/finding.js";
import type { Export, Subject } from "../model.js";
import { isJavaScript } from "../subjects/module.js";
import { runnerFor } from "./runner.js";
import { indent, testCase } from "./test-case.js";
import { quote } from "./values.js";

export interface Destination {
  folder: string;
  setup: string | undefined;
  /** The project imports a TypeScript file by its own extension. */
  importsTypeScript: boolean;
}

const ADVANCE = (typed: boolean): string[] => [
  "/** Moves the clock on in slices, so that promises can settle between timers. */",
  `async function advance(ms${typed ? ": number" : ""}) {`,
  "  const slice = Math.ceil(ms / 1000);",
  "  for (let left = ms; ; left -= slice) {",
  "    await new Promise((resolve) => setImmediate(resolve));",
  "    mock.timers.tick(Math.max(0, Math.min(slice, left)));",
  "    if (left <= 0) return;",
  "  }",
  "}",
];

/** Writes under a name that is free, and gives it. A file that already holds these very tests is left as it is. */
export function writeTests(subject: Subject, findings: Finding[], destination: Destination): string {
  const { extension, text } = testFile(subject, findings, destination);
  const stem = subject.name.replace(/([a-z\d])([A-Z])/g, "$1-$2").toLowerCase();
  for (let number = 1; ; number++) {
    const file = path.join(destination.folder, `${stem}${number > 1 ? `-${number}` : ""}.explored.test${extension}`);
    try {
      fs.mkdirSync(destination.folder, { recursive: true });
      if (!fs.lstatSync(file, { throwIfNoEntry: false })) fs.writeFileSync(file, text, { flag: "wx" });
      if (fs.statSync(file, { throwIfNoEntry: false })?.isFile() && fs.readFileSync(file, "utf8") === text) return file;
    } catch (error) {
      throw new DiagnosticError([diagnose(topOf(file), "unwritableTest", (error as Error).message)]);
    }
  }
}

function testFile(
  subject: Subject,
  findings: Finding[],
  { folder, setup, importsTypeScript }: Destination,
): { extension: string; text: string } {
  const typed = !isJavaScript(subject.file);
  const runner = runnerFor(subject.file, typed);
  const inModules = packageType(path.join(folder, "test")) === "module";
  const own = /\.([cm])[jt]s$/.exec(subject.file)?.[1] ?? "";
  const hasImports = /^\s*(import|export)\b/m.test(fs.readFileSync(subject.file, "utf8"));
  const requires = !typed && runner.name !== "vitest" && (own === "c" || (!own && !inModules && !hasImports));
  const extension = `.${runner.name === "node:test" || own === "m" ? own : ""}${typed ? "ts" : "js"}`;

  const specifierOf = (file: string): string => {
    const relative = relativePath(folder, file).replace(/^(?!\.\.\/)/, "./");
    if (isJavaScript(file) || importsTypeScript) return relative;
    return runner.name === "jest" && !inModules
      ? relative.replace(/\.tsx?$/, "")
      : relative.replace(/\.([cm]?)tsx?$/, ".$1js");
  };
  const imports = (names: string[], from: string | undefined): string[] => {
    if (names.length === 0 || from === undefined) return [];
    const list = `{ ${names.join(", ")} }`;
    return [
      requires
        ? `const ${list.replaceAll(" as ", ": ")} = require(${quote(from)});`
        : `import ${list} from ${quote(from)};`,
    ];
  };
  const importsWhole = (name: string, from: string): string =>
    requires ? `const ${name} = require(${quote(from)});` : `import ${name} from ${quote(from)};`;

  const tests = findings.map((finding) => testCase(subject, finding, runner, typed));
  const needs = new Set(tests.flatMap((test) => [...test.needs]));
  const exports = new Set(tests.flatMap((test) => [...test.exports].map((index) => subject.exports[index]!)));
  const restores = [...new Set(tests.flatMap((test) => test.restores))];
  const blocks = tests.map(({ lines }) => lines);
  const checked =
    subject.hasInvariants &&
    findings.some(({ kind }) => kind === "violation") &&
    [...exports].find(({ local }) => local === subject.name);
  if (checked) {
    const claim =
      runner.name === "node:test"
        ? `assert.ok(isValidated(${checked.local}));`
        : `expect(isValidated(${checked.local})).toBe(true);`;
    blocks.unshift([`test("${checked.local} is built with its checks", () => {`, `  ${claim}`, "});"]);
    needs.add("isValidated").add(runner.name === "node:test" ? "assert" : "expect");
  }
  if (restores.length > 0) {
    blocks.unshift(["afterEach(() => {", ...indent(restores), "});"]);
    needs.add("afterEach");
  }
  if (needs.has("advance")) blocks.push(ADVANCE(typed));

  const needed = (...names: string[]): string[] => names.filter((name) => needs.has(name));
  const isWhole = ({ exported }: Export): boolean => exported === "" || (exported === "default" && !requires);
  const head = [
    "// Found by `validated-by explore`. These tests need checks to be on.",
    ...(needs.has("assert") ? [importsWhole("assert", "node:assert/strict")] : []),
    ...imports(needed("runInNewContext"), "node:vm"),
    ...imports(needed("afterEach", "expect", runner.mocks, "test"), runner.from),
    ...imports(needed("ViolationError", "configure", "isValidated"), "validated-by"),
    ...(setup === undefined
      ? []
      : tests.some((test) => test.usesMakers)
        ? imports(["make"], specifierOf(setup))
        : [requires ? `require(${quote(specifierOf(setup))});` : `import ${quote(specifierOf(setup))};`]),
    ...[...new Set([...exports].map(({ file }) => file))].flatMap((file) => {
      const here = [...exports].filter((each) => each.file === file);
      const named = here
        .filter((each) => !isWhole(each))
        .map(({ exported, local }) => (exported === local ? local : `${exported} as ${local}`));
      return [
        ...here.filter(isWhole).map(({ local }) => importsWhole(local, specifierOf(file))),
        ...imports(named.sort(), specifierOf(file)),
      ];
    }),
  ];
  return { extension, text: `${[head, ...blocks].map((lines) => lines.join("\n")).join("\n\n")}\n` };
}
