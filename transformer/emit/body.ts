// Puts checks into the body of a function, method or accessor. Layers go in from the outside: its own invariants, those
// of the objects that it revalidates, the rules for its arguments, its postconditions, and its part as a factory.
import { HOLD } from "../../runtime/base/protocol.js";
import { postReadsThis } from "../plan/overlap.js";
import type { Callable, Member } from "../plan/plan.js";
import { argumentsOf } from "./arguments.js";
import { writeFactory } from "./factory.js";
import { type InvariantLayer, invariantLayer } from "./invariants.js";
import { postconditionLayer } from "./postconditions.js";
import { revalidatingChecks } from "./revalidates.js";
import type { RuleList } from "./rule-list.js";
import { uncounted } from "./text.js";
import type { Writer } from "./writer.js";

export interface BodyOptions extends Omit<InvariantLayer, "args" | "skips"> {
  /** The code of the member's key, if it can be overridden. */
  key?: string | undefined;
  /** Which invariant checks it skips. It is `undefined` if the function has no part in them. */
  skips?: number | undefined;
}

/** Whether it has checks that run on every call, nested ones too. */
export const hasCallChecks = (callable: Callable | Member): boolean =>
  callable.rules.length > 0 || !!callable.revalidates || ("inherits" in callable && !!callable.inherits);

export function writeBody(callable: Callable | Member, options: BodyOptions, rules: RuleList, writer: Writer): void {
  const { body } = callable;
  const { contract, self, label, key, skips } = options;
  const use = hasCallChecks(callable) ? "rules" : skips !== undefined && (skips & HOLD) === HOLD ? "none" : "reports";
  const args = body ? argumentsOf(body, contract, use, writer) : "arguments";
  const tests = callable.rules.map((rule) => ({
    kind: rule.kind,
    ...rules.addCallRule(rule, callable, key, self, args),
  }));
  if (!body) return;

  if (skips !== undefined) invariantLayer(body, { ...options, args, skips }, writer);
  if (callable.revalidates) writer.wrapBody(body, ...revalidatingChecks(callable, { contract, label, args }, writer));
  const call = `${self}, ${label}, ${args}`;
  const before = tests.filter(({ kind }) => kind !== "postcondition");
  writer.wrapBody(body, uncounted(...before.map(({ test }) => `${test}?.raise(${call}, "entry");`)));

  const posts = tests.filter(({ kind }) => kind === "postcondition");
  const inherits = "inherits" in callable && callable.inherits;
  const inherit = inherits ? `${contract}.inherit(${self}, ${key}, ${args}, ` : undefined;
  const watches = (body.async || body.generator) && self === "this" && (inherits || callable.rules.some(postReadsThis));
  const watch = watches ? `.watching(this${skips === undefined ? "" : `, ${writer.names.local("call")}`})` : "";
  if (inherit || posts.length > 0) postconditionLayer(body, { contract, call, posts, inherit, watch }, writer);
  if (callable.factory) writeFactory(callable.factory, { contract, self, label, args }, writer);
  if (inherit || posts.length > 0 || skips !== undefined || callable.revalidates) writer.blocks.set(body, contract);
}
