// Stryker, the mutation tester, edits a file before any plugin sees it. This finds the user's code in what it wrote.
import type { Node, Program } from "oxc-parser";

const isHelper = (node: Node | null): boolean => node?.type === "Identifier" && /^stry(NS|Cov|MutAct)_/.test(node.name);
const callsHelper = (node: Node): boolean => node.type === "CallExpression" && isHelper(node.callee);
const bare = (node: Node): Node => (node.type === "ParenthesizedExpression" ? bare(node.expression) : node);

/** Its helpers go between a file's first comment and first statement. Given the first helper, this is that statement. */
export function afterHelpers({ body }: Program, node: Node | undefined): Node | undefined {
  const isInserted = (statement: Node): boolean =>
    (statement.type === "FunctionDeclaration" && isHelper(statement.id)) ||
    (statement.type === "ExpressionStatement" && callsHelper(statement.expression));
  return node && isInserted(node) ? body.slice(body.indexOf(node as never)).find((each) => !isInserted(each)) : node;
}

/** The user's arrow function in `stryMutAct(id) ? mutant : (stryCov(id), arrow)`. */
export function switchedArrow(node: Node): Node | undefined {
  if (node.type !== "ConditionalExpression" || !callsHelper(node.test)) return undefined;
  const other = bare(node.alternate);
  const last = other.type === "SequenceExpression" ? bare(other.expressions.at(-1)!) : other;
  const original = last.type === "CallExpression" ? namedIn(bare(last.callee)) : last;
  return original?.type === "ArrowFunctionExpression" ? original : undefined;
}

/** To keep a function's name, it writes `(() => { const name = arrow; return name; })()`. */
function namedIn(callee: Node): Node | null | undefined {
  const block = callee.type === "ArrowFunctionExpression" ? callee.body : undefined;
  const first = block?.type === "BlockStatement" ? block.body[0] : undefined;
  return first?.type === "VariableDeclaration" ? first.declarations[0]!.init : undefined;
}
