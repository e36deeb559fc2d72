// The layer of a function's body that runs its postconditions.
import { type FunctionNode, isClass, isFunction, unwrap, walkOwnCode } from "../source/tree.js";
import { sizeOf } from "./edits.js";
import { returnedExpressions } from "./returns.js";
import type { RuleCode } from "./rule-list.js";
import { join, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** The strings are code. */
export interface PostconditionLayer {
  contract: string;
  /** The object, the member's name and the arguments. */
  call: string;
  /** Its own postconditions. */
  posts: (RuleCode & { onThrow: boolean })[];
  /** The start of the call that runs the rules that it inherits, if it inherits any. */
  inherit: string | undefined;
  /** The call that starts to watch for other calls on the object, if a postcondition may depend on there being none. */
  watch: string;
}

/** The result is checked in a `finally`, since the user's own `finally` may still change it. */
export function postconditionLayer(body: FunctionNode, layer: PostconditionLayer, writer: Writer): void {
  const { contract, call, posts, inherit, watch } = layer;
  const { names } = writer;
  const [post, result, error] = [names.local("post"), names.local("result"), names.local("error")];
  const saved = posts.map((_, index) => names.local(`saved${index + 1}`));
  const tests = posts.map(({ test }) => test);
  const isGathered = !!(inherit ?? watch);
  const start = isGathered
    ? `${post} = ${inherit ?? `${contract}.expect(`}[${tests.join(", ")}])${watch}`
    : tests.map((test, index) => `${saved[index]} = ${test}`).join(", ");
  const all = isGathered ? post : `${contract}.expect([${saved.join(", ")}])`;
  // The function calls its own postconditions itself where it can, so that V8 inlines them and allocates nothing.
  const own =
    posts
      .flatMap(({ rule, onThrow }, index) => (onThrow ? [] : `${rule}.after(${saved[index]}, ${result})`))
      .join(" ?? ") || "void 0";
  const thrown = inherit || posts.some(({ onThrow }) => onThrow) ? `${all}.threw(${error}, ${call})` : error;
  const check = `${all}.checkResult(${result})`;
  const judge = isGathered ? check : `(${contract}.isFinal(${result}) ? ${own} : ${check})`;
  const relay =
    body.async && !body.generator && `if (${all}.waitsFor(${result})) return ${all}.relayResult(${call}, ${result});`;
  const noResult = `${result} = ${contract}.noResult`;
  const noValue = uncounted(`${result} = void 0;`);
  writer.wrapBody(
    body,
    `${uncounted(`let ${start}, ${noResult};`)} try {`,
    join(
      body.body!.type === "BlockStatement" && `; ${noValue}`,
      `} catch (${error}) { ${uncounted(`throw ${noResult}, ${thrown};`)} }`,
      `finally { ${uncounted(relay, `${judge}?.raise(${call}, "exit");`)} }`,
    ),
  );

  for (const expression of returnedExpressions(body)) {
    writer.assignTo(result, expression);
    // An assignment would give an anonymous function or class the variable's name.
    if (isFunction(unwrap(expression)) || isClass(unwrap(expression)))
      writer.edits.wrap(expression, `${contract}.last(`, ")", sizeOf(expression) + 0.25);
    writer.terminate(expression);
  }
  // A bare `return` stays bare, since an async generator awaits any value that it returns.
  walkOwnCode(body.body!, (node) => {
    if (node.type === "ReturnStatement" && !node.argument)
      writer.edits.wrap(node, `{ ${noValue} `, " }", sizeOf(node) + 0.5);
  });
}
