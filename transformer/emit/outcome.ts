// The layer of a function's body that runs its postconditions.
import { type FunctionNode, walkOwnCode } from "../source/tree.js";
import { sizeOf } from "./edits.js";
import { join } from "./text.js";
import type { Writer } from "./writer.js";

/** All are code. */
export interface OutcomeOptions {
  site: string;
  /** The object, the member's name and the arguments. */
  call: string;
  /** What runs the entry half of each of its own postconditions. */
  posts: string[];
  /** The start of the call that runs the rules that it inherits, if it inherits any. */
  inherit: string | undefined;
}

/** The result is checked in a `finally`, since the user's own `finally` may still change it. */
export function outcomeLayer(body: FunctionNode, { site, call, posts, inherit }: OutcomeOptions, writer: Writer): void {
  const [outcome, error] = [writer.names.local("outcome"), writer.names.local("error")];
  const names = posts.map((_, index) => writer.names.local(`post${index + 1}`));
  const gather = inherit
    ? `${outcome} = ${inherit}[${posts.join(", ")}])`
    : [
        ...posts.map((code, index) => `${names[index]} = ${code}`),
        `${outcome} = ${site}.expect([${names.join(", ")}])`,
      ].join(", ");
  const own = names.map((name) => `${name}?.(${outcome}.result)`).join(" ?? ");
  const judge = inherit ? `${outcome}.check()` : `(${outcome}.due?.() ? ${own} : ${outcome}.check())`;
  const relay = body.async && !body.generator && `if (${outcome}.waits()) return ${outcome}.relay(${call});`;
  const check = join(relay, `${judge}?.raise(${call}, "exit");`);
  const block = body.body!.type === "BlockStatement";
  writer.wrapBody(
    body,
    `const ${gather}; try {`,
    `${block ? `; ${outcome}.keep(); ` : ""}} catch (${error}) { throw ${outcome}.drop(${error}); } finally { ${check} }`,
  );
  if (!block) return writer.edits.wrap(body.body!, `${outcome}.keep(`, ")", sizeOf(body.body!) + 0.5);
  walkOwnCode(body.body!, (node) => {
    if (node.type !== "ReturnStatement") return;
    if (node.argument) writer.passTo(`${outcome}.keep(`, node.argument, node);
    else writer.returnNothing(node, `${outcome}.keep()`);
  });
}
