// A constructor gets no `try`: `super()` has to stay a top-level statement, and compilers put field initialisers
// right after it. The object is marked before anything can call it, and checked wherever the constructor ends.
import type { ClassPlan, Member } from "../plan/plan.js";
import {
  type Node,
  holderOf,
  isField,
  isFunction,
  parametersOf,
  parentOf,
  partsOf,
  unwrap,
  walkOwnCode,
  walkSharingThis,
} from "../source/tree.js";
import { sizeOf } from "./edits.js";
import { revalidateAfterSuper } from "./revalidates.js";
import type { RuleList } from "./rule-list.js";
import { join, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** Rewrites the class's constructor. If it has none and needs one, it gives the code of one. */
export function writeConstructor(
  plan: ClassPlan,
  contract: string,
  rules: RuleList,
  writer: Writer,
): string | undefined {
  const { full, node } = plan;
  const derived = !!node.superClass;
  const member = plan.members.find(({ kind }) => kind === "constructor");
  const adopts =
    !full && plan.members.some((other) => other !== member && other.rules.length > 0 && !other.name.startsWith("#"));
  const start = full ? !derived && `${contract}.open(this, new.target);` : adopts && `${contract}.adopt(new.target);`;
  const raise = (self: string, when: string): string => `?.raise(${self}, "constructor", arguments, "${when}");`;
  const due = `${contract}.due(this, new.target, arguments)?.test(this)${raise("this", "exit")}`;
  const end = full ? [due, `${contract}.close(this, new.target);`] : [];
  if (full && !derived) markInInitialisers(plan, member, contract, writer);

  if (!member?.body) {
    if (!full && !adopts) return undefined;
    const parent = full
      ? `${contract}.beforeSuper(new.target); super(...arguments); ${contract}.afterSuper(this, new.target);`
      : "super(...arguments);";
    return join("constructor() {", start, derived && parent, ...end, "}");
  }

  const { body } = member;
  // `super()` may stand in an arrow function that has postconditions of its own, so the name must differ from theirs.
  const post = writer.names.local("constructorPost");
  const [before, posts]: [string[], string[]] = [[], []];
  for (const rule of member.rules) {
    const isPost = rule.kind === "postcondition";
    const { test: code } = rules.addCallRule(
      rule,
      member,
      '"constructor"',
      isPost ? "this" : "new.target",
      "arguments",
    );
    if (isPost) posts.push(code);
    else before.push(code + raise("new.target", "entry"));
  }
  const expect = posts.length > 0 && `${post} = ${contract}.expect([${posts.join(", ")}])`;
  // If `super()` was skipped, there are no postconditions yet, and the language has its own error to throw.
  const last = uncounted(expect && `${post}?.judge(this)${raise("this", "exit")}`, ...end);
  writer.wrapBody(body, uncounted(...before, start, expect && `let ${derived ? post : expect};`), last && `; ${last}`);
  if (member.revalidates ?? member.factory) revalidateAfterSuper(member, contract, writer);
  if (!last) return undefined;

  if (derived)
    walkSharingThis(body, (inner) => {
      if (inner.type !== "CallExpression" || inner.callee.type !== "Super") return;
      const opening = full ? [`${contract}.beforeSuper(new.target)`] : [];
      const closing = [full && `${contract}.afterSuper(this, new.target)`, expect].filter((step) => step !== false);
      const statement = holderOf(inner)!;
      if (statement.type === "ExpressionStatement" && parentOf(statement) === body.body)
        writer.edits.wrap(
          statement,
          opening.map((step) => `${uncounted(step)}; `).join(""),
          `; ${uncounted(...closing.map((step) => `${step};`))}`,
          sizeOf(statement) + 0.5,
        );
      else {
        // A call, because a bracket at the start of a line could join it to the line before.
        writer.edits.wrap(
          inner,
          `${contract}.last(${[...opening, ""].join(", ")}`,
          `, ${closing.join(", ")}, this)`,
          sizeOf(inner),
        );
      }
    });
  walkOwnCode(body.body!, (inner) => {
    if (inner.type !== "ReturnStatement") return;
    const call = `${contract}.returns(() => this, new.target, arguments, ${expect ? post : "void 0"}`;
    if (inner.argument) writer.passTo(`${call}, `, inner.argument, inner);
    else writer.returnNothing(inner, `${call})`);
  });
  return undefined;
}

/** In a class with no parent, field initialisers and default values are the first code that can reach the object. */
function markInInitialisers({ node }: ClassPlan, member: Member | undefined, contract: string, writer: Writer): void {
  const values: Node[] = node.body.body.flatMap((field) => (isField(field) && !field.static && field.value) || []);
  for (const parameter of member?.body ? parametersOf(member.body) : []) {
    const { pattern, fallback } = partsOf(parameter);
    if (fallback) values.push(fallback);
    walkOwnCode(pattern, (inner) => void (inner.type === "AssignmentPattern" && values.push(inner.right)));
  }
  for (const value of values) {
    let reaches = false;
    if (!isFunction(unwrap(value)) && unwrap(value).type !== "ClassExpression")
      walkSharingThis(value, ({ type }) => void (reaches ||= type === "ThisExpression" || type === "Super"));
    if (!reaches) continue;
    writer.edits.wrap(value, `(${contract}.open(this, this.constructor), `, ")", sizeOf(value) + 1);
    writer.terminate(value);
  }
}
