// Puts checks into the body of a function, method or accessor. Layers go in from the outside: invariants, then rules
// for the arguments, then postconditions.
import { ASYNC, GENERATOR, HOLD, SKIP_ENTRY, SKIP_EXIT } from "../../runtime/protocol.js";
import { type Sight, isVariadic } from "../plan/arity.js";
import type { Callable, Member } from "../plan/plan.js";
import { type FunctionNode, boundNames, statementsOf, walkOwnCode } from "../source/tree.js";
import { arrowArguments } from "./arguments.js";
import { outcomeLayer } from "./outcome.js";
import type { RuleList } from "./rule-list.js";
import { trackSuspension } from "./suspension.js";
import { join, literal } from "./text.js";
import type { Writer } from "./writer.js";

/** All but `skips` and `seen` are code. */
export interface BodyOptions {
  site: string;
  self: string;
  /** The member's name in reports. */
  label: string;
  /** The member's key, if it can be overridden. */
  key: string | undefined;
  /** Which invariant checks it skips. It is `undefined` if the function has no part in them. */
  skips: number | undefined;
  /** The bits that follow from a computed name. */
  computedBits: string | undefined;
  /** Whether the validators of its class can see the call. */
  seen: Sight;
}

export function writeBody(callable: Callable | Member, options: BodyOptions, rules: RuleList, writer: Writer): void {
  const { body } = callable;
  const { site, self, label, key, skips } = options;
  const inherits = "inherits" in callable && !!callable.inherits;
  const guarded = inherits || callable.rules.length > 0;
  if (!guarded && skips === undefined) return;

  let args = "arguments";
  if (body?.type === "ArrowFunctionExpression") {
    const list = guarded || skips !== HOLD ? arrowArguments(body, site, guarded, writer) : { setUp: "", code: "[]" };
    writer.wrapBody(body, list.setUp);
    args = list.code;
  }
  const call = `${self}, ${label}, ${args}`;
  const tests = callable.rules.map((rule) => ({ rule, code: rules.addCallRule(rule, callable, key, self, args) }));
  if (!body) return;

  if (skips !== undefined) (body.async || body.generator ? spanLayer : frameLayer)(body, options, args, writer);
  const posts = tests.flatMap(({ rule, code }) => (rule.kind === "postcondition" ? code : []));
  const before = tests.flatMap(({ rule, code }) =>
    rule.kind === "postcondition" ? [] : `${code}?.raise(${call}, "entry");`,
  );
  writer.wrapBody(body, join(...before));
  const expects = inherits || posts.length > 0;
  const inherit = inherits ? `${site}.inherit(${self}, ${key}, ${args}, ` : undefined;
  if (expects) outcomeLayer(body, { site, call, posts, inherit }, writer);
  if (expects || skips !== undefined) keepHoisting(body, site, writer);
}

function frameLayer(
  body: FunctionNode,
  { site, label, skips, computedBits, seen }: BodyOptions,
  args: string,
  writer: Writer,
): void {
  const [call, error] = [writer.names.local("call"), writer.names.local("error")];
  const opening = (code: string): string => writer.edits.finished(body.body!, "start", code);
  const closing = (code: string): string => writer.edits.finished(body.body!, "end", code);
  const start = (how: string): string => `${site}.${how}(this, this?.constructor)`;
  const leave = `${call}.self = void 0`;
  if (skips === HOLD)
    return writer.wrapBody(body, `const ${call} = ${start("hold")}; try {`, `} finally { ${leave}; }`);

  // A check that is not told of the call asks, which is slower. A long list of arguments may not fit on the stack twice.
  const tells = seen !== "no" && !isVariadic(body);
  const test = (check: string, when: string): string => {
    const told = `${site}.call?.(${label}, "${when}", ...${args})`;
    const inputs = !tells ? "this" : seen === "yes" ? `this, ${told}` : `this, ${check}.curious ? ${told} : void 0`;
    return `${check}?.test(${inputs})?.raise(this, ${label}, ${args}, "${when}")`;
  };
  const enter = computedBits ? `${computedBits} ? ${start("hold")} : ${start("enter")}` : start("enter");
  const entry = skips! & SKIP_ENTRY ? `${call}.entry?.begin?.(this, ${label})` : test(`${call}.entry`, "entry");
  writer.wrapBody(
    body,
    `const ${call} = ${opening(enter)}; try { ${opening(entry)};`,
    skips! & SKIP_EXIT
      ? `} finally { ${leave}; }`
      : join(
          `} catch (${error}) { throw ${closing(`${site}.threw(${call}, ${error}, ${label}, ${args})`)}; }`,
          `finally { try { ${closing(test(`${call}.exit`, "exit"))}; } finally { ${closing(leave)}; } }`,
        ),
  );
}

function spanLayer(
  body: FunctionNode,
  { site, label, skips, computedBits }: BodyOptions,
  args: string,
  writer: Writer,
): void {
  const [call, error] = [writer.names.local("call"), writer.names.local("error")];
  const bits = `${skips! | (body.async ? ASYNC : 0) | (body.generator ? GENERATOR : 0)}${computedBits ? ` | ${computedBits}` : ""}`;
  writer.wrapBody(
    body,
    join(
      `const ${call} = ${site}.start(this, this?.constructor, ${bits}, ${label}, ${args}); try {`,
      skips !== HOLD && `${call}.entry()?.test(this)?.raise(this, ${label}, ${args}, "entry");`,
    ),
    `} catch (${error}) { throw ${call}.threw(${error}); } finally { try { ${call}.end(); } finally { ${call}.frame.self = void 0; } }`,
  );
  trackSuspension(body, call, writer);
}

/**
 * Inside a `try`, function declarations belong to the block, where a second declaration of the name is an error. Such
 * a function gets a name of its own, and is assigned to a `var`.
 */
function keepHoisting(body: FunctionNode, site: string, writer: Writer): void {
  const functions = (statementsOf(body.body!) ?? []).flatMap((node) =>
    node.type === "FunctionDeclaration" ? node.id! : [],
  );
  if (functions.length === 0) return;
  const counts = new Map<string, number>();
  const count = (name: string): unknown => counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const { name } of functions) count(name);
  walkOwnCode(body.body!, (node) => {
    if (node.type === "VariableDeclaration" && node.kind === "var")
      for (const { id } of node.declarations) boundNames(id).forEach(count);
  });
  for (const id of functions) {
    if (counts.get(id.name) === 1) continue;
    const name = writer.names.fresh(id.name);
    writer.edits.replace(id, name);
    writer.wrapBody(body, `var ${id.name} = ${site}.named(${name}, ${literal(id.name)});`);
  }
}
