import type { BlockStatement } from "oxc-parser";
import type { Options } from "../options.js";
import type { TypePlan } from "../plan/plan.js";
import type { Source } from "../source/source.js";
import {
  type FunctionNode,
  type Node,
  closest,
  isDirective,
  isField,
  parentOf,
  startOf,
  statementsOf,
} from "../source/tree.js";
import { type Edits, createEdits, sizeOf } from "./edits.js";
import { type Imports, createImports } from "./imports.js";
import { type Names, createNames } from "./names.js";

/** What every step of writing one file needs, with the edits that take knowledge of the language. */
export interface Writer {
  source: Source;
  options: Options;
  /** The file's path as reports show it. */
  path: string;
  edits: Edits;
  names: Names;
  imports: Imports;
  /** The functions whose statements now stand in an inner block, each with the code of its contract. */
  blocks: Map<FunctionNode, string>;
  /** The name of the function that holds a type's contract. */
  holderOf(type: TypePlan): string;
  /** Puts statements at the start and the end of a function's body, inside those that were put there before. */
  wrapBody(node: FunctionNode, before: string, after?: string): void;
  /** Turns an expression into the argument of a call. `call` ends in `(` or a comma. `owner` gives the edit's rank. */
  passTo(call: string, expression: Node, owner: Node | number): void;
  /** Turns an expression that a function returns into an assignment to `name`. */
  assignTo(name: string, expression: Node): void;
  /** Gives a bare `return` a value. */
  returnNothing(statement: Node, code: string): void;
  /** Puts a declaration before a statement, or before the expression that is an arrow function's body. */
  declareBefore(host: Node, declaration: string): void;
  /** Puts a declaration first in the block that is a function's body, outside all that `wrapBody` put there. */
  declareFirstIn(node: FunctionNode, declaration: string): void;
  /** Ends the statement that `node` ends with a semicolon, so that a new `)` cannot join it to the next line. */
  terminate(node: Node): void;
}

export function createWriter(source: Source, path: string, options: Options): Writer {
  const edits = createEdits();
  const names = createNames(source.code);
  const holders = new Map<TypePlan, string>();
  const withBlock = new Set<Node>();
  const terminated = new Set<Node>();

  function wrapBody(node: FunctionNode, before: string, after = "", rank = sizeOf(node)): void {
    const body = node.body!;
    if (body.type !== "BlockStatement") {
      if (!withBlock.has(node)) {
        withBlock.add(node);
        edits.wrap(body, "{", " }", rank);
        edits.wrap(body, " return ", ";", sizeOf(body) + 1);
      }
      return edits.wrap(body, before && ` ${before}`, after && ` ${after}`, rank);
    }
    const directive = (body as BlockStatement).body.findLast(isDirective);
    const inside = { start: directive?.end ?? body.start + 1, end: body.end - 1 };
    edits.wrap(inside, before && `${directive ? ";" : ""} ${before}`, after && `${after} `, rank);
  }

  function terminate(node: Node): void {
    const ends = /^((Expression|Return|Throw)Statement|VariableDeclaration)$/;
    const statement = closest(node, (around) => around.end !== node.end || ends.test(around.type) || isField(around));
    if (statement?.end !== node.end || source.code[node.end - 1] === ";" || terminated.has(statement)) return;
    const outer = parentOf(statement)!;
    if (outer.type.startsWith("For") && (outer as { body: Node }).body !== statement) return;
    terminated.add(statement);
    edits.wrap(statement, "", ";", sizeOf(statement) + 0.25);
  }

  return {
    source,
    options,
    path,
    edits,
    names,
    imports: createImports(names),
    blocks: new Map(),
    holderOf: (type) => holders.get(type) ?? holders.set(type, names.fresh(type.name)).get(type)!,
    wrapBody,
    declareFirstIn: (node, declaration) => wrapBody(node, declaration, "", sizeOf(node) + 1),
    assignTo(name, expression) {
      const [open, close] = expression.type === "SequenceExpression" ? ["(", ")"] : ["", ""];
      edits.wrap(expression, `${name} = ${open}`, close, sizeOf(expression) + 0.75);
      if (close) terminate(expression);
    },
    terminate,
    passTo(call, expression, owner) {
      const [open, close] = expression.type === "SequenceExpression" ? ["(", ")"] : ["", ""];
      edits.wrap(expression, call + open, `${close})`, typeof owner === "number" ? owner : sizeOf(owner));
      terminate(expression);
    },
    returnNothing(statement, code) {
      edits.wrap({ start: statement.start, end: statement.start + "return".length }, "", ` ${code}`, 0);
      terminate(statement);
    },
    declareBefore(host, declaration) {
      const outer = parentOf(host)!;
      if (outer.type === "ArrowFunctionExpression") return wrapBody(outer, declaration);
      const [open, close] = statementsOf(outer) ? ["", ""] : ["{ ", " }"];
      const range = { start: startOf(host), end: host.end };
      edits.wrap(range, `${open}${declaration} `, close, sizeOf(range) + 1);
    },
  };
}
