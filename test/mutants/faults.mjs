// Finds the small faults that can be planted in a source file.
import { Visitor, parseSync } from "oxc-parser";

/** Each fault, as the line, the text to replace and the file with the fault in it. */
export function faultsOf(file, code) {
  const faults = [];
  const text = ({ start, end }) => code.slice(start, end);
  const plant = (node, replacement) =>
    faults.push({
      file,
      line: code.slice(0, node.start).split("\n").length,
      change: `${text(node)}  →  ${replacement}`.replace(/\s*\n\s*/g, " "),
      apply: () => code.slice(0, node.start) + replacement + code.slice(node.end),
    });
  const force = ({ test }) => ["true", "false"].forEach((value) => plant(test, value));

  new Visitor({
    IfStatement: ({ test }) => plant(test, "false"),
    ConditionalExpression: force,
    LogicalExpression: (node) => [node.left, node.right].forEach((side) => plant(node, `(${text(side)})`)),
    ExpressionStatement: (node) => plant(node, ";"),
  }).visit(parseSync(file, code).program);
  return faults;
}
