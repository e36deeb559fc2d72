// One finding as one test. It fails now, and passes once the bug is mended, also where the mend is to refuse the call.
import { START_TIME, resultOf } from "../program/program.js";
import type { Subject } from "../subject/model.js";
import { quote } from "../values/kind.js";
import type { Style } from "./expressions.js";
import { type Finding, callText } from "./report.js";
import type { TestRunner } from "./runner.js";
import { seeding } from "./setting.js";
import { type ProgramSource, programSource } from "./source.js";
import { hiddenContract, stubCall } from "./stubs.js";
import { OUR_NAMES, withPrefix } from "./variables.js";

/** What the tests of one file share, and what that file must provide for them. */
export interface TestFile {
  subject: Subject;
  runner: TestRunner;
  typed: boolean;
  /** The indexes of the subject's exports, and other names: those of the runner, of this package, of Node and helpers. */
  exports: Set<number>;
  needs: Set<string>;
  /** The statements that undo the tests' mocks. */
  restores: Set<string>;
}

/** The milliseconds after which a test takes a call to hang. */
const HANG = 1000;

export const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

/** An export whose name would hide a global, or one that the test uses, is imported under another. */
export const alias = (local: string): string =>
  local in globalThis || OUR_NAMES.includes(local) ? withPrefix(/^[A-Z]/.test(local) ? "My" : "my", local) : local;

/** The project may have no types for Node. */
export const globalIn = ({ typed }: TestFile, name: string): string => (typed ? `(globalThis as any).${name}` : name);

const use = ({ needs }: TestFile, name: string): string => (needs.add(name), name);

function assertTrue(file: TestFile, claim: string): string {
  return file.runner.name === "node:test"
    ? `${use(file, "assert")}.ok(${claim})`
    : `${use(file, "expect")}(${claim}).toBe(true)`;
}

function mock(file: TestFile, owner: string, name: string, text: string): string {
  const mocks = use(file, file.runner.mocks);
  file.restores.add(file.runner.name === "node:test" ? "mock.restoreAll();" : `${mocks}.restoreAllMocks();`);
  return file.runner.name === "node:test"
    ? `mock.method(${owner}, "${name}", ${text})`
    : `${mocks}.spyOn(${owner}, "${name}").mockImplementation(${text})`;
}

function testOf(file: TestFile, title: string, isAsync: boolean, body: string[]): string[] {
  const shown = quote(title.length > 100 ? `${title.slice(0, 99)}…` : title);
  return [`${use(file, "test")}(${shown}, ${isAsync ? "async " : ""}() => {`, ...indent(body), "});"];
}

/** The statements that set the scene for a finding, and those of its program. */
function scene(
  file: TestFile,
  { example }: Pick<Finding, "example">,
  check?: Style["check"],
): [string[], ProgramSource] {
  const { subject, runner, typed, restores } = file;
  const before: string[] = [];
  const { zone } = example.program;
  if (zone) {
    // Jest gives a test only a copy of the environment.
    const env = `${runner.name === "jest" ? `${use(file, "runInThisContext")}("process")` : globalIn(file, "process")}.env`;
    before.push(`${env}.TZ = ${quote(zone)};`);
    restores.add(process.env.TZ ? `${env}.TZ = ${quote(process.env.TZ)};` : `delete ${env}.TZ;`);
  }
  const fakesTime = example.usedClock || example.outcomes.some(({ waited }) => waited);
  if (fakesTime) {
    use(file, runner.mocks);
    before.push(runner.fakeTimers);
    restores.add(runner.realTimers);
  }
  const replace = (owner: string, name: string, text: string): string => `${mock(file, owner, name, text)};`;
  if (example.usedUptime)
    before.push(replace(globalIn(file, "performance"), "now", `() => Date.now() - ${START_TIME}`));
  before.push(...seeding(example, { typed, global: (name) => globalIn(file, name), replace }));

  const advance = (ms: number): string => `${use(file, "advance")}(${ms})`;
  const awaitFor = (promise: string, ms: number): string => `${use(file, "advance")}(${ms}, ${promise})`;
  const pause = `new Promise((resolve) => ${globalIn(file, "setTimeout")}(resolve))`;
  const wait = (ms: number): string => (fakesTime ? advance(ms) : pause);
  const source = programSource(subject, example, { typed, alias, wait, awaitFor, check, startsLazily: true });
  const hidden = hiddenContract(subject, example);
  if (hidden)
    before.push(
      `${stubCall(hidden, "{}", (at) => alias(subject.exports[at]!.local))}; // Throws until the type is exported.`,
    );
  for (const index of source.exports) file.exports.add(index);
  for (const name of source.needs) use(file, name);
  return [before, source];
}

export function testCase(file: TestFile, finding: Finding): string[] {
  const [before, { lines, isAsync }] = scene(file, finding);
  const { violation, exitCode, kind } = finding;
  const call = callText(file.subject, finding.member);
  const closure = `${isAsync ? "async " : ""}() => {`;
  if (violation) {
    const isInput = violation.kind === "precondition" || violation.kind === "arguments";
    const rule = `${violation.member}: ${violation.validator}`;
    const isScheduled = !!finding.example.program.schedule;
    if (!isScheduled) use(file, "configure");
    return testOf(file, isInput ? `${call} meets the rule of ${rule}` : `${call} keeps ${violation.validator}`, true, [
      ...before,
      `await ${use(file, isScheduled ? "race" : "keepsContracts")}(${closure}`,
      ...indent(lines),
      `}${isInput ? `, ${quote(rule)}` : ""});`,
    ]);
  }

  const tolerant = ["try {", ...indent(lines), "} catch {", "  // To throw is one way to end.", "}"];
  if (exitCode !== undefined) {
    const exit = mock(file, globalIn(file, "process"), "exit", '() => { throw new Error("exit"); }');
    const isUncalled = assertTrue(file, "exit.mock.calls.length === 0");
    return testOf(file, `${call} does not end the process`, isAsync, [
      ...before,
      `const exit = ${exit};`,
      ...tolerant,
      `${isUncalled};`,
    ]);
  }
  const title = kind === "hang" ? `${call} returns` : `${call} does not crash`;
  if (isAsync)
    return testOf(file, title, true, [
      ...before,
      "// Until the bug is mended, this may keep the test runner from ending.",
      ...tolerant,
    ]);
  return testOf(file, title, false, [
    ...before,
    "const call = () => {",
    ...indent(tolerant),
    "};",
    "// A runner's own timeout cannot stop a loop.",
    `${use(file, "runInNewContext")}("call()", { call }, { timeout: ${HANG} });`,
  ]);
}

/** A test that fails if the subject was built without its checks, in which case the others would pass for nothing. */
export function checksTest(file: TestFile, finding: Finding): string[] | undefined {
  const { subject } = file;
  const title = `${subject.name} is built with its checks`;
  const isChecked = (object: string): string => assertTrue(file, `${use(file, "isValidated")}(${object})`);
  const holder = subject.callables.find(
    ({ own, form, makes }) => own && form !== "method" && (form !== "function" || !makes),
  );
  const index = subject.exports.findIndex(({ local }) => local === subject.name);
  const exported = index >= 0 ? index : holder?.holder;
  if (exported !== undefined) {
    const name = alias(subject.exports[exported]!.local);
    file.exports.add(exported);
    // The runtime keeps no record of plain functions, but the checks in one show in its source.
    const claim = subject.instance ? isChecked(name) : assertTrue(file, `String(${name}).includes(".raise(")`);
    return testOf(file, title, false, [`${claim};`]);
  }

  // A class that is not exported is known only by an instance.
  const { program, outcomes } = finding.example;
  const at = program.steps.findIndex((step) =>
    step.kind === "call"
      ? subject.callables[step.callable]!.makes === subject.instance
      : step.kind === "make" && step.name === subject.name,
  );
  if (at < 0 || at === program.steps.length - 1) return undefined;
  const last = { id: -1, kind: "validate" as const, holder: resultOf(program.steps[at]!.id), path: [] };
  const start = {
    program: { ...program, steps: [...program.steps.slice(0, at + 1), last] },
    outcomes: outcomes.slice(0, at + 1),
  };
  const [before, { lines, isAsync }] = scene(file, { example: { ...finding.example, ...start } }, isChecked);
  return testOf(file, title, isAsync, [...before, ...lines]);
}
