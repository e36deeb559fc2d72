// `@revalidates`: for each object that it names, one more layer like the one that the object's own methods have.
import { bitsOfTag } from "../../runtime/base/members.js";
import { SKIP_ENTRY } from "../../runtime/base/protocol.js";
import type { Callable, Member } from "../plan/plan.js";
import { type Node, superStatementOf, unwrap } from "../source/tree.js";
import { print } from "./expression.js";
import { writeFactory } from "./factory.js";
import { synchronousChecks } from "./invariants.js";
import { uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** The code before and after the function's statements. `call` holds the code of what reports say of it. */
export function revalidatingChecks(
  { body, revalidates }: Callable,
  call: { contract: string; label: string; args: string },
  writer: Writer,
): [before: string, after: string] {
  const { names } = writer;
  const { targets = [], skipsEntry = false } = revalidates ?? {};
  // The option `entry` is there to save time. After the tag, the function is still told what it found.
  const entry = !skipsEntry ? 0 : writer.options.entry === false ? SKIP_ENTRY : bitsOfTag(SKIP_ENTRY);
  const layers = targets.map((check, index) => {
    const self = names.local(`object${index + 1}`);
    const path = check.expression.node;
    const reference = check.references.find(({ node }) => node === rootOf(path));
    // The runtime is given the start of the path by itself, to see whether that is reactive before anything is read.
    const start = reference?.to === "this" ? "this" : reference?.to === "parameter" ? reference.name : undefined;
    const parameter = start === "this" ? names.local("self") : (start ?? "");
    const follow = `(${parameter}) => ${print(check, path, writer)}`;
    const find = uncounted(`const ${self} = ${call.contract}.revalidated(${start ?? "void 0"}, ${follow});`);
    const layer = { ...call, self, skips: entry, role: "revalidates" } as const;
    const [before, after] = synchronousChecks(body!, layer, undefined, writer);
    // A block of its own, since the body may already have a layer that uses the same names.
    return [`{ ${find} ${before}`, `${after} }`] as const;
  });
  return [
    layers.map(([before]) => before).join(" "),
    layers
      .map(([, after]) => after)
      .reverse()
      .join(" "),
  ];
}

/** The `try` of `@revalidates` starts after a `super()` that is a top-level statement, so that it stays one. */
export function revalidateAfterSuper(member: Member, contract: string, writer: Writer): void {
  const body = member.body!;
  const call = { contract, label: '"constructor"', args: "arguments" };
  const statement = superStatementOf(body);
  const wrapConstructor = (before: string, after: string): void => {
    if (statement) writer.edits.wrap({ start: statement.end, end: body.body!.end - 1 }, `; ${before}`, `${after} `, 0);
    else writer.wrapBody(body, before, after);
  };
  if (member.revalidates) wrapConstructor(...revalidatingChecks(member, call, writer));
  if (member.factory) writeFactory(member.factory, { ...call, self: "this", wrapConstructor }, writer);
  writer.blocks.set(body, contract);
}

function rootOf(path: Node): Node {
  const node = unwrap(path);
  if (node.type === "ChainExpression") return rootOf(node.expression);
  return node.type === "MemberExpression" ? rootOf(node.object) : node;
}
