import type { Check } from "../plan/plan.js";
import { type Node, closest, parentOf, unwrap } from "../source/tree.js";
import { print } from "./expression.js";
import type { Writer } from "./writer.js";

/**
 * Code that reads each name which may have no value yet when a check of `owner` is first due. Where `undefined` can be
 * the name's real value, the code is wrapped in an array, so that only an error counts.
 */
export function lateNames(check: Check, owner: Node, writer: Writer): string[] {
  // A function declaration can be called before the lines above it have run.
  const hoisted = closest(owner, (node) => node.type === "FunctionDeclaration");
  const validator = check.form === "name" ? unwrap(check.expression.node) : undefined;

  const found = check.references.flatMap((reference) => {
    const { node } = reference;
    if (reference.to === "module") return print(check, node, writer);
    if (reference.to !== "binding") return [];
    const { kind, node: declaration } = reference.binding;
    if (reference.binding.namespace) return print(check, node, writer);
    const parent = parentOf(node)!;
    const path = parent.type === "MemberExpression" && parent.object === node ? parent : node;
    if (kind.endsWith("import"))
      return print(check, declaration.type === "ImportNamespaceSpecifier" && !isComputed(path) ? path : node, writer);
    if (kind !== "const" && kind !== "let" && kind !== "class") return [];

    if (declaration.end > owner.start) {
      if (kind === "let" && node !== validator) return `[${reference.name}]`;
      // A static field of the class is set later than the class is.
      return print(check, kind === "class" && path === validator ? path : node, writer);
    }
    const outside = hoisted && declaration.start < hoisted.start;
    return !outside ? [] : kind === "let" ? `[${reference.name}]` : reference.name;
  });
  return [...new Set(found)];
}

const isComputed = (node: Node): boolean => "computed" in node && node.computed;
