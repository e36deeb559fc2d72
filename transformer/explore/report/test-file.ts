// `--write`: a subject's findings as a test file.
import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import type { Finding } from "../findings/finding.js";
import type { Subject } from "../subject/model.js";
import { isJavaScript } from "../subject/source/module.js";
import { runnerFor } from "./runner.js";
import { indent, testCase } from "./test-case.js";
import { type Destination, headOf } from "./test-imports.js";

const advanceHelper = (typed: boolean): string[] => [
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
  destination: Destination,
): { extension: string; text: string } {
  const typed = !isJavaScript(subject.file);
  const runner = runnerFor(subject.file, typed);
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
  if (needs.has("advance")) blocks.push(advanceHelper(typed));

  const usesMakers = tests.some((test) => test.usesMakers);
  const { extension, imports } = headOf(subject.file, destination, runner, {
    needs,
    exports: [...exports],
    usesMakers,
  });
  const head = ["// Found by `validated-by explore`. These tests need checks to be on.", ...imports];
  return { extension, text: `${[head, ...blocks].map((lines) => lines.join("\n")).join("\n\n")}\n` };
}
