// A getter or an arrow function that does its class's own work is checked like a method that skips its entry check.
import { nameOfCall } from "../../runtime/base/members.js";
import { HOLD, SKIP_ENTRY } from "../../runtime/base/protocol.js";
import type { Callback } from "../plan/plan.js";
import { type FunctionNode, partsOf } from "../source/tree.js";
import { invariantLayer } from "./invariants.js";
import { literal, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

export function writeCallback(callback: Callback, contract: string, writer: Writer): void {
  const { body, member, getter, skipsExit, exemption = 0, beforeSuper } = callback;
  const self = beforeSuper ? writer.names.local("this") : "this";
  if (beforeSuper) writer.wrapBody(body, uncounted(`const ${self} = ${contract}.bound(() => this);`));

  // A report shows the parameters that have plain names. The others are not worth changing the function's head for.
  const parts = body.params.map(partsOf);
  const firstOther = parts.findIndex(({ pattern, rest }) => rest || pattern.type !== "Identifier");
  const shown = parts
    .slice(0, firstOther < 0 ? undefined : firstOther)
    .map(({ pattern }) => (pattern as { name: string }).name);
  const args = writer.names.local("shown");
  if (!skipsExit || exemption || body.async) writer.wrapBody(body, uncounted(`const ${args} = [${shown.join(", ")}];`));

  const [skips, role] = [skipsExit ? HOLD | exemption : SKIP_ENTRY, getter ? "getter" : "callback"] as const;
  const name = literal(nameOfCall(member, getter ? "get" : "value"));
  invariantLayer(body, { contract, self, label: literal(member), name, args, skips, role }, writer);
  writer.blocks.set(body, contract);
}

/** The layer goes outside any other, so that a callback which proves to be a read is not checked either. */
export function writeReader(body: FunctionNode, index: number, contract: string, writer: Writer): void {
  const read = writer.names.local("read");
  const start = uncounted(`const ${read} = ${contract}.read(this, ${contract}.typeOf(this), ${index});`);
  writer.wrapBody(body, `${start} try {`, `} finally { ${uncounted(`${read}.self = void 0;`)} }`);
  writer.blocks.set(body, contract);
}
