import { boundNames, parametersOf } from "../source/tree.js";
import { rangeIn } from "../tags/expression.js";
import type { Tag } from "../tags/read.js";
import { readTargets } from "../tags/target-list.js";
import type { Context, Where } from "./context.js";
import type { Callable } from "./plan.js";
import { resolveCheck } from "./resolve.js";

/** Applies `@revalidates`. Its names are those of the implementation, also where it sits on an overload. */
export function revalidate(tag: Tag, callable: Callable, where: Where, context: Context): void {
  const { source, scopes } = context;
  const body = callable.body!;
  // Even a tag with an error gives the `@unvalidated entry` beside it a meaning, which spares a second message.
  callable.revalidates ??= { targets: [], skipsEntry: context.options.entry === false };
  const parameters = parametersOf(body).flatMap(boundNames);
  const isKnown = (word: string): boolean =>
    word === "this" || parameters.includes(word) || !!scopes.resolve(word, where.scope);
  const list = readTargets(tag, source, context.language, isKnown);
  if (!list) return;
  if (body.async || body.generator)
    return source.report(tag, "revalidatesSuspends", body.generator ? "a generator" : "an async function");

  for (const target of list.targets) {
    const check = resolveCheck(target, { ...where, signature: body, tag, role: "object", note: list.note }, context);
    if (!check) continue;
    if (check.references.length === 0 || target.text === "undefined")
      source.report(rangeIn(target, target.node), "notAPath", target.text);
    else if (!callable.revalidates.targets.some(({ expression }) => expression.text === target.text))
      callable.revalidates.targets.push(check);
  }
}
