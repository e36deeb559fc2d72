// Puts a probe at each branch of the subjects' code, before checks are added to it. No line moves.
import MagicString from "magic-string";
import { parseFile } from "../../source/parse.js";
import { type Node, type Range, isDirective, isFunction, parentOf, statementsOf, walk } from "../../source/tree.js";
import type { Span } from "../subject/model.js";
import { PROBE } from "./branches.js";

/** A function's body, an arm of a condition, a case, a `catch`, or the right side of `&&`, `||` or `??`. */
export interface Branch {
  file: string;
  /** Its offset in the file. */
  at: number;
  /** The first and the last line of its code. For the missing `else` of an `if` that goes on, those of the test. */
  lines: [first: number, last: number];
}

export interface Instrumenter {
  /** A branch's number is its index here. */
  branches: Branch[];
  instrument(code: string, file: string): string;
}

const LOGICAL = { "&&": "truthy", "||": "falsy", "??": "nullish" };
const LEAVES = /^(Return|Throw|Break|Continue)Statement$/;

export const isWithin = ({ file, at }: Omit<Branch, "lines">, spans: Span[]): boolean =>
  spans.some((span) => span.file === file && span.start <= at && at < span.end);

/** Only the code in `spans` gets probes. A file that is bundled twice keeps its numbers. */
export function createInstrumenter(spans: Span[]): Instrumenter {
  const branches: Branch[] = [];
  const spansIn = new Map<string, Span[]>();
  for (const span of spans) spansIn.set(span.file, [...(spansIn.get(span.file) ?? []), span]);
  const done = new Map<string, string>();
  const instrument = (code: string, file: string): string => {
    if (!spansIn.has(file)) return code;
    if (!done.has(file)) done.set(file, addProbes(code, file, spansIn.get(file)!, branches));
    return done.get(file)!;
  };
  return { branches, instrument };
}

function addProbes(code: string, file: string, spans: Span[], branches: Branch[]): string {
  const parsed = parseFile(code, file);
  if (!("program" in parsed)) return code;
  const text = new MagicString(code);
  const starts = [0, ...Array.from(code.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  const lineOf = (offset: number): number => starts.findLastIndex((start) => start <= offset) + 1;
  const add = ({ start, end }: Range): number =>
    branches.push({ file, at: start, lines: [lineOf(start), lineOf(end - 1)] }) - 1;
  const enter = (offset: number, branch: Node): unknown =>
    text.appendLeft(offset, `;${PROBE}.enter(${add(codeOf(branch))});`);
  // The probe goes around the test, so that the arms stay as the rewriter would see them.
  const test = (node: Node, probe: string, branch: number): unknown =>
    text.appendRight(node.start, ` ${PROBE}.${probe}(${branch}, (`).prependLeft(node.end, "))");

  walk(parsed.program, (node) => {
    if (node.type === "Decorator" || !spans.some(({ start, end }) => node.start < end && start < node.end))
      return false;
    if (!isWithin({ file, at: node.start }, spans)) return true;
    if (isFunction(node) && node.body?.type === "BlockStatement" && node.body.body.length > 0)
      enter(node.body.body.findLast(isDirective)?.end ?? node.body.start + 1, node.body);
    else if (node.type === "CatchClause") enter(node.body.start + 1, node.body);
    else if (node.type === "SwitchCase" && node.consequent[0]) enter(node.consequent[0].start, node);
    else if (node.type === "LogicalExpression") test(node.left, LOGICAL[node.operator], add(node.right));
    else if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      const first = add(codeOf(node.consequent));
      add(node.alternate ? codeOf(node.alternate) : (skippedBy(node, node.consequent) ?? node.test));
      test(node.test, "either", first);
    } else if (/^(For|While)\w*Statement$/.test(node.type)) {
      const { body } = node as { body: Node };
      if (body.type === "BlockStatement") enter(body.start + 1, body);
    }
    return true;
  });
  return text.toString();
}

/** A block without its braces. */
function codeOf(node: Node): Range {
  const statements = statementsOf(node) ?? [];
  return statements[0] ? { start: statements[0].start, end: statements.at(-1)!.end } : node;
}

/** The statements after an `if` whose arm ends by leaving. They run only if its test fails. */
function skippedBy(condition: Node, arm: Node): Range | undefined {
  const siblings = statementsOf(parentOf(condition)!) ?? [];
  const next = siblings[siblings.indexOf(condition) + 1];
  const last = statementsOf(arm)?.at(-1) ?? arm;
  return next && LEAVES.test(last.type) ? { start: next.start, end: siblings.at(-1)!.end } : undefined;
}
