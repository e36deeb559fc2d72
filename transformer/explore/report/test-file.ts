// `--write`: a subject's findings as a test file.
import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import type { Subject } from "../subject/model.js";
import { isJavaScript } from "../subject/source/module.js";
import type { Finding } from "./report.js";
import { runnerFor } from "./runner.js";
import { type TestFile, alias, checksTest, globalIn, indent, testCase } from "./test-case.js";
import { advance, keepsContracts } from "./test-helpers.js";
import { type Destination, headOf } from "./test-imports.js";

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
  const file: TestFile = { subject, runner, typed, exports: new Set(), needs: new Set(), restores: new Set() };
  const { needs, restores } = file;
  const tests = findings.map((finding) => testCase(file, finding));
  const checks = checksTest(file, findings[0]!);
  if (restores.size > 0) needs.add("afterEach");
  const exports = [...file.exports].map((index) => subject.exports[index]!);
  const { extension, imports } = headOf(subject.file, destination, runner, { needs, exports, alias });
  const blocks = [
    ["// Found by `validated-by explore`. These tests need checks to be on.", ...imports],
    restores.size > 0 && ["afterEach(() => {", ...indent([...restores]), "});"],
    checks,
    ...tests,
    needs.has("keepsContracts") && keepsContracts(typed),
    needs.has("advance") && advance(typed, runner, (name) => globalIn(file, name)),
  ];
  return { extension, text: `${blocks.flatMap((lines) => (lines ? lines.join("\n") : [])).join("\n\n")}\n` };
}
