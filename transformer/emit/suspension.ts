// Tells the runtime each time that an async function or a generator stops and goes on.
import { type FunctionNode, type Node, isAwaitUsing, parentOf, statementsOf, walkOwnCode } from "../source/tree.js";
import { sizeOf } from "./edits.js";
import { uncounted } from "./text.js";
import type { Writer } from "./writer.js";

export function trackSuspension(target: FunctionNode, call: string, writer: Writer): void {
  const { edits, names } = writer;
  const resumeAtStart = (block: Node): void =>
    edits.wrap({ start: block.start + 1, end: block.end - 1 }, ` ${uncounted(`${call}.resume();`)}`, "", sizeOf(block));

  walkOwnCode(target.body!, (node) => {
    if (node.type === "AwaitExpression" || node.type === "YieldExpression") {
      writer.passTo(`${call}.resume(`, node, node);
      if (!node.argument) edits.wrap(node, "", ` ${call}.suspend()`, 0);
      else
        writer.passTo(
          `${call}.${node.type === "YieldExpression" && node.delegate ? "each" : "suspend"}(`,
          node.argument,
          node,
        );
    } else if (node.type === "ReturnStatement" && node.argument && target.async && target.generator) {
      // An async generator awaits what it returns.
      writer.passTo(`${call}.suspend(`, node.argument, node);
    } else if (node.type === "TryStatement") {
      // A rejection, `throw()` or `return()` does not pass through the `resume` around the place where it lands.
      for (const block of [node.handler?.body, node.finalizer]) if (block) resumeAtStart(block);
    } else if (node.type === "ForOfStatement" && (node.await || isAwaitUsing(node.left))) {
      let loop: Node = node;
      while (parentOf(loop)!.type === "LabeledStatement") loop = parentOf(loop)!;
      edits.wrap(loop, "try { ", ` } finally { ${call}.resume(); }`, sizeOf(loop) + 0.5);
      writer.passTo(`${call}.each(`, node.right, node);
      edits.wrap(node.body, `{ ${call}.resume(); try { `, ` } finally { ${call}.suspend(); } }`, sizeOf(node));
    } else if (node.type === "VariableDeclaration" && node.kind.endsWith("using")) {
      // Resources are disposed of last first, so the one after the user's acts just before it.
      const guard = (resume: boolean): string =>
        uncounted(`using ${names.fresh("using")} = ${call}.disposer(${resume});`);
      const awaits = isAwaitUsing(node);
      if (statementsOf(parentOf(node)!))
        edits.wrap(node, awaits ? `${guard(true)} ` : "", `; ${guard(!awaits)}`, sizeOf(node) + 0.5);
    }
  });
}
