// The few pieces of code that checks cannot be written around without changing what they do.
import type { Source } from "../source/source.js";
import {
  type FunctionNode,
  type Node,
  boundNames,
  isAwaitUsing,
  parentOf,
  statementsOf,
  superStatementOf,
  walk,
  walkOwnCode,
} from "../source/tree.js";
import type { ClassPlan, Member } from "./plan.js";

export function reportObstacles({ full, members, callbacks }: ClassPlan, source: Source): void {
  const checked = full ? members.filter(({ skips }) => skips !== undefined) : [];
  for (const { body } of [...checked, ...callbacks]) if (body?.async) reportAwaitUsingInLoopHead(body, source);
  const constructor = members.find(({ kind }) => kind === "constructor");
  if (constructor?.revalidates ?? constructor?.factory) dropIfHidingNames(constructor, source);
}

/** Such a loop awaits as it ends, at a place where no call can be put to tell the runtime. */
function reportAwaitUsingInLoopHead({ body }: FunctionNode, source: Source): void {
  walkOwnCode(body!, (node) => {
    if (isAwaitUsing(node) && parentOf(node)!.type === "ForStatement") source.report(node, "awaitUsingInLoopHead");
  });
}

/** In a constructor, the `try` of `@revalidates` starts after `super()`, and hides what is declared from there on. */
function dropIfHidingNames(constructor: Member, source: Source): void {
  const statements = statementsOf(constructor.body!.body!)!;
  const split = statements.indexOf(superStatementOf(constructor.body!)!) + 1;
  const hidden = statements.slice(split).flatMap(blockScopedNames);
  let isNeeded = false;
  for (const earlier of statements.slice(0, split))
    walk(earlier, (node) => void (isNeeded ||= node.type === "Identifier" && hidden.includes(node.name)));
  if (!isNeeded) return;
  const reason = "a function that is written before super() ends uses a name that is declared after it";
  source.report(constructor.revalidates?.targets[0]!.tag ?? constructor.node, "noEffect", "revalidates", reason);
  delete constructor.revalidates;
  delete constructor.factory;
}

function blockScopedNames(statement: Node): string[] {
  if (statement.type === "VariableDeclaration" && statement.kind !== "var")
    return statement.declarations.flatMap(({ id }) => boundNames(id));
  return "id" in statement && statement.id?.type === "Identifier" ? [statement.id.name] : [];
}
