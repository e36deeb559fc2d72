// The layer of a function's body that runs its postconditions.
import { type FunctionNode, isClass, isFunction, parametersOf, unwrap, walkOwnCode } from "../source/tree.js";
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
  keepResult(body, contract, { start, thrown, end: [relay, `${judge}?.raise(${call}, "exit");`] }, writer);
}

/** The layer of a plain method that runs the rules which it inherits, if the runtime finds any. */
export function callRulesLayer(
  body: FunctionNode,
  layer: { contract: string; call: string; callRules: string; args: string },
  writer: Writer,
): void {
  const { contract, call, callRules, args } = layer;
  const [rules, saved, result, error] = ["rules", "saved", "result", "error"].map(writer.names.local);
  const all = `${contract}.expect(${saved})`;
  const judge = `${contract}.isFinal(${result}) ? ${rules}.after(${saved}, ${result}) : ${all}.checkResult(${result})`;
  // V8 can inline a plain call, and no `apply`.
  const names = parametersOf(body).map((each) => each.type === "Identifier" && each.name);
  const apply = `${rules}?.before.apply(this, ${args})`;
  const before = names.every(Boolean)
    ? `${args}.length === ${names.length} ? ${rules}?.before.call(${["this", ...names].join(", ")}) : ${apply}`
    : apply;
  const code = {
    start: `${rules} = ${callRules}, ${saved} = ${before}`,
    thrown: `${rules} ? ${all}.threw(${error}, ${call}) : ${error}`,
    end: [`if (${rules}) (${judge})?.raise(${call}, "exit");`],
  };
  keepResult(body, contract, code, writer);
}

/** The result is checked in a `finally`, since the user's own `finally` may still change it. */
function keepResult(
  body: FunctionNode,
  contract: string,
  { start, thrown, end }: { start: string; thrown: string; end: (string | false)[] },
  writer: Writer,
): void {
  const [result, error] = [writer.names.local("result"), writer.names.local("error")];
  const noResult = `${result} = ${contract}.noResult`;
  const noValue = uncounted(`${result} = void 0;`);
  writer.wrapBody(
    body,
    `${uncounted(`let ${start}, ${noResult};`)} try {`,
    join(
      body.body!.type === "BlockStatement" && `; ${noValue}`,
      `} catch (${error}) { ${uncounted(`throw ${noResult}, ${thrown};`)} }`,
      `finally { ${uncounted(...end)} }`,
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
