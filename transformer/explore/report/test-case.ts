// One finding as one test. It fails now, and passes once the bug is mended, also where the mend is to throw.
import { LIMITS } from "../findings/deaths.js";
import { type Finding, callText } from "../findings/finding.js";
import type { Subject } from "../subject/model.js";
import { MODULUS, MULTIPLIER } from "../program.js";
import type { TestRunner } from "./runner.js";
import { type ProgramSource, programSource } from "./source.js";
import { quote } from "./values.js";

/** A test, with what its file must provide. */
export interface TestCase extends ProgramSource {
  /** Names from the runner, from `validated-by` and from Node, and the helper `advance`. */
  needs: Set<string>;
  /** The statements that undo its mocks. */
  restores: string[];
}

export const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

export function testCase(subject: Subject, finding: Finding, runner: TestRunner, typed: boolean): TestCase {
  const { replay } = finding;
  const isNode = runner.name === "node:test";
  const test: Pick<TestCase, "needs" | "restores"> = { needs: new Set(["test"]), restores: [] };
  const use = (name: string): string => (test.needs.add(name), name);
  const mock = (owner: string, method: string, body: string): string => {
    test.restores.push(isNode ? "mock.restoreAll();" : `${use(runner.mocks)}.restoreAllMocks();`);
    return isNode
      ? `${use("mock")}.method(${owner}, "${method}", ${body})`
      : `${runner.mocks}.spyOn(${owner}, "${method}").mockImplementation(${body})`;
  };
  const advance = (ms: number): string => (isNode && use("advance"), runner.advance(ms));

  const waits =
    replay.outcomes.some(({ waited }) => waited) ||
    replay.program.steps.some((step) => step.kind === "wait" && step.ms > 0);
  const fakesTime = waits || (replay.usedClock && /new Date|"\d{4}-|"waited":0/.test(JSON.stringify(replay)));
  const source = programSource(subject, replay, {
    typed,
    wait: (ms) => (fakesTime ? advance(ms) : "new Promise((resolve) => setTimeout(resolve))"),
    awaitFor: (promise, ms) => `Promise.all([${promise}, ${advance(ms)}]).then(([result]) => result)`,
  });
  const before: string[] = [];
  if (fakesTime) {
    use(runner.mocks);
    before.push(runner.fakeTimers);
    test.restores.push(runner.realTimers);
  }
  if (replay.usedRandom) {
    const random = `() => (seed = (seed * ${MULTIPLIER}) % ${MODULUS}) / ${MODULUS}`;
    before.push(`let seed = ${replay.program.seed};`, `${mock("Math", "random", random)};`);
  }

  const lines = source.lines.map((line) =>
    line.replace(/^(await Promise\.all\(.*\))\.then\(\(\[result\]\) => result\);$/, "$1;"),
  );
  const last = lines.pop()!;
  const isExpression = !/^(await|for|void|\{)/.test(last) && !last.includes("await ");
  const call = callText(subject, finding.member);
  const { violation } = replay;
  let title: string;
  if (violation) {
    const isInput = violation.kind === "precondition" || violation.kind === "arguments";
    title = isInput
      ? `${call} meets the rule of ${violation.member}: ${violation.validator}`
      : `${call} keeps ${violation.validator}`;
    if (violation.unseen) {
      // The error never comes back to the caller, so it is collected.
      test.restores.push(`${use("configure")}({ onViolation: undefined });`);
      before.push(
        `const violations${typed ? ": string[]" : ""} = [];`,
        "configure({ onViolation: (error) => void violations.push(error.message) });",
      );
      lines.push(
        last,
        isNode ? `${use("assert")}.deepEqual(violations, []);` : `${use("expect")}(violations).toEqual([]);`,
      );
    } else if (isExpression && !isNode)
      lines.push(`${use("expect")}(() => ${last.slice(0, -1)}).not.toThrow(${use("ViolationError")});`);
    else lines.push(...tolerating(last, `if (error instanceof ${use("ViolationError")}) throw error;`));
  } else if (finding.exitCode !== undefined) {
    title = `${call} does not end the process`;
    before.push(`const exit = ${mock("process", "exit", '() => { throw new Error("exit"); }')};`);
    lines.push(
      `try { ${last} } catch {}`,
      isNode ? `${use("assert")}.equal(exit.mock.callCount(), 0);` : `${use("expect")}(exit).not.toHaveBeenCalled();`,
    );
  } else {
    title = finding.kind === "hang" ? `${call} returns` : `${call} does not crash`;
    if (last.includes("await "))
      lines.push("// Until the bug is mended, this may keep the test runner from ending.", `try { ${last} } catch {}`);
    else
      lines.push(
        "const call = () => {",
        ...indent(["try {", `  ${last}`, "} catch {", "  // To throw is one way to end.", "}"]),
        "};",
        "// A runner's own timeout cannot stop a loop.",
        `${use("runInNewContext")}("call()", { call }, { timeout: ${LIMITS.search * 1000} });`,
      );
  }
  const body = [...before, ...lines];
  const isAsync = body.some((line) => /\bawait /.test(line));
  const head = `test(${quote(title.length > 100 ? `${title.slice(0, 99)}…` : title)}, ${isAsync ? "async " : ""}() => {`;
  return { ...source, ...test, lines: [head, ...indent(body), "});"] };
}

const tolerating = (statement: string, handler: string): string[] => [
  "try {",
  `  ${statement}`,
  "} catch (error) {",
  `  ${handler}`,
  "}",
];
