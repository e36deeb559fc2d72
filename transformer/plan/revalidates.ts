import { type Node, boundNames, parametersOf } from "../source/tree.js";
import type { Target } from "../tags/attach.js";
import { rangeIn } from "../tags/expression.js";
import type { Tag } from "../tags/read.js";
import { readTargets, startsAsProse } from "../tags/target-list.js";
import type { Context, Where } from "./context.js";
import { taggedFactory } from "./factories.js";
import type { Callable } from "./plan.js";
import { resolveCheck } from "./resolve.js";

const knownIn =
  (node: Node | undefined, { scopes }: Context) =>
  (word: string): boolean =>
    word === "this" || word === "result" || (!!node && !!scopes.resolve(word, node));

/** Documentation for caches has lines such as `@revalidates the list of posts`, which must not fail a build. */
export function isProse(tag: Tag, target: Target, context: Context): boolean {
  return startsAsProse(tag.text, knownIn("node" in target ? target.node : undefined, context));
}

/** Applies `@revalidates`. Its names are those of the implementation, also where it sits on an overload. */
export function revalidate(tag: Tag, callable: Callable, where: Where, context: Context): void {
  const { source } = context;
  const body = callable.body!;
  // Even a tag with an error gives the `@unvalidated entry` beside it a meaning, which spares a second message.
  callable.revalidates ??= { targets: [], skipsEntry: context.options.entry === false };
  const list = readTargets(tag, source, context.language, knownIn(body, context));
  if (!list) return;
  // A parameter or a variable of that name wins.
  const hasResult =
    parametersOf(body).flatMap(boundNames).includes("result") || context.scopes.resolve("result", where.scope);
  const objects = list.targets.filter(({ text }) => text !== "result" || hasResult);
  if (objects.length < list.targets.length) {
    callable.factory = taggedFactory(body, context);
    if (!callable.factory) source.report(tag, "makesNothing", callable.name);
  }
  if (objects.length > 0 && (body.async || body.generator))
    return source.report(tag, "revalidatesSuspends", body.generator ? "a generator" : "an async function");

  for (const target of objects) {
    const check = resolveCheck(target, { ...where, signature: body, tag, role: "object", note: list.note }, context);
    if (!check) continue;
    if (check.references.length === 0 || target.text === "undefined")
      source.report(rangeIn(target, target.node), "notAPath", target.text);
    else if (!callable.revalidates.targets.some(({ expression }) => expression.text === target.text))
      callable.revalidates.targets.push(check);
  }
}
