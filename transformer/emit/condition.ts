// The statements that evaluate a condition, inside a method of the runtime's `Rule`.
import { mayCall } from "../plan/may-call.js";
import type { Check } from "../plan/plan.js";
import type { Node } from "../source/tree.js";
import { sourceOf } from "../tags/expression.js";
import { partsOfCondition, print } from "./expression.js";
import { join, literal } from "./text.js";
import type { Writer } from "./writer.js";

/** `data` holds the names that the object is known to have as plain fields. */
export function writeCondition(check: Check, data: Set<string>, writer: Writer): string {
  const { names } = writer;
  const [self, result, error] = [names.local("self"), names.local("result"), names.local("error")];
  const kept = new Map(partsOfCondition(check).map((node, index) => [node, names.local(`part${index + 1}`)]));
  const replaced = new Map(check.olds.map((node, index) => [node, `this.past(${oldName(index, writer)})`]));
  const baselines = check.unchanged.map((node, index) => {
    const name = oldName(check.olds.length + index, writer);
    replaced.set(node, `this.past(${name}).matches(${print(check, argumentOf(node), writer)})`);
    return name;
  });
  const { node: root } = check.expression;
  const code = print(check, root, writer, { kept, replaced });
  const evaluation = `try { ${result} = (${code}); if (${result}) return; } catch (${error}) { ${result} = this.caught(${error}); }`;
  return join(
    `let ${[result, ...[...kept.values()].map((name) => `${name} = this.unset`)].join(", ")};`,
    paused(evaluation, mayCall(root, check, data)),
    `return this.fail(${[result, self, ...kept.values()].join(", ")})${baselines.length > 0 ? `?.addChanges(${baselines.join(", ")})` : ""};`,
  );
}

/** The statements that evaluate each `old(x)` and `unchanged(x)` of a postcondition on entry, and the names of their variables. */
export function writeOldValues(check: Check, data: Set<string>, writer: Writer): { code: string; names: string[] } {
  const error = writer.names.local("error");
  const calls = [...check.olds, ...check.unchanged];
  const names = calls.map((_, index) => oldName(index, writer));
  const statements = calls.map((node, index) => {
    const [name, argument] = [names[index], argumentOf(node)];
    const value = print(check, argument, writer);
    const code =
      index < check.olds.length ? value : `this.baseline(${value}, ${literal(sourceOf(check.expression, argument))})`;
    const evaluation = `try { ${name} = (${code}); } catch (${error}) { ${name} = this.caught(${error}); }`;
    return `let ${name}; ${paused(evaluation, mayCall(argument, check, data))}`;
  });
  return { code: join(...statements), names };
}

const argumentOf = (call: Node): Node => (call as Node & { arguments: Node[] }).arguments[0]!;

const oldName = (index: number, { names }: Writer): string => names.local(`old${index + 1}`);

/** Turns checks off around a `try` statement, if its code could run any. */
const paused = (statement: string, isNeeded: boolean): string =>
  isNeeded ? `this.switches.paused = true; ${statement} finally { this.switches.paused = false; }` : statement;
