// Writes a tag's expression as code for the place where it runs.
import type { Check, Reference } from "../plan/plan.js";
import { type Node, closest, parentOf, unwrap } from "../source/tree.js";
import { sourceOf } from "../tags/expression.js";
import { createEdits, sizeOf } from "./edits.js";
import { RUNTIME } from "./imports.js";
import type { Writer } from "./writer.js";

export interface PrintOptions {
  /** Nodes to write as other code, such as the calls of `old`. */
  replaced?: Map<Node, string>;
  /** Nodes whose values to keep, each in a variable. */
  kept?: Map<Node, string>;
}

/** The code of `root`, which is a node of the check's expression. */
export function print(
  check: Check,
  root: Node,
  writer: Writer,
  { replaced = new Map(), kept = new Map() }: PrintOptions = {},
): string {
  const edits = createEdits();
  const shift = ({ start, end }: Node) => ({ start: start - root.start, end: end - root.start });
  const isPrinted = (node: Node): boolean =>
    node.start >= root.start && node.end <= root.end && !closest(node, (around) => replaced.has(around));

  for (const reference of check.references) {
    const { node } = reference;
    const code = isPrinted(node) ? codeFor(reference, writer) : undefined;
    const parent = parentOf(node)!;
    const isShorthand = node !== root && parent.type === "Property" && parent.shorthand;
    if (code) edits.replace(shift(node), isShorthand ? `${sourceOf(check.expression, node)}: ${code}` : code);
  }
  for (const [node, code] of replaced) edits.replace(shift(node), code);
  for (const [node, name] of kept) edits.wrap(shift(node), `(${name} = `, ")", sizeOf(node));
  return edits.apply(sourceOf(check.expression, root)).toString();
}

/** The code for a reference, where it differs from what the user wrote. */
function codeFor(reference: Reference, { names, imports }: Writer): string | undefined {
  if (reference.to === "this") return names.local("self");
  if (reference.to === "built-in") return imports.local(RUNTIME, reference.name);
  if (reference.to === "module") return imports.local(reference.specifier, reference.name);
  if (reference.to !== "binding") return undefined;
  if (reference.binding.namespace) return `${reference.binding.namespace}.${reference.name}`;
  if (reference.binding.kind !== "type-import") return undefined;

  const { node, from } = reference.binding;
  if (from!.type === "TSImportEqualsDeclaration") {
    const { moduleReference } = from!;
    return moduleReference.type === "TSExternalModuleReference"
      ? imports.local(moduleReference.expression.value, undefined)
      : undefined;
  }
  const imported = node.type === "ImportSpecifier" ? node.imported : undefined;
  const name = imported
    ? imported.type === "Literal"
      ? imported.value
      : imported.name
    : node.type === "ImportDefaultSpecifier"
      ? "default"
      : undefined;
  return imports.local(from!.source.value, name);
}

/** The parts of a condition whose values a report shows, in the order in which they are written. */
export function partsOfCondition(check: Check): Node[] {
  const parts: Node[] = [];
  const globals = new Set(check.references.flatMap(({ to, node }) => (to === "global" || to === "module" ? node : [])));
  const root = unwrap(check.expression.node);

  /** `keep` is false where a wrapper would change the meaning: on what is called, and inside an optional chain. */
  function visit(wrapped: Node, keep = true, inChain = false): void {
    const node = unwrap(wrapped);
    if (globals.has(node)) return;
    const hasValue =
      /^(Identifier|(Member|Call|Chain|Binary|Conditional)Expression)$/.test(node.type) || isTypeof(node);
    const isVerdict = node.type === "BinaryExpression" && /^([<>]=?|[=!]==?)$/.test(node.operator);
    if (keep && !inChain && hasValue && !(node === root && (isVerdict || check.unchanged.includes(node))))
      parts.push(node);
    if (check.olds.includes(node) || check.unchanged.includes(node)) return;

    if (node.type === "ChainExpression") visit(node.expression, false, true);
    else if (node.type === "MemberExpression") {
      const isNamespace = node.object.type === "Identifier" && /^[A-Z]/.test(node.object.name);
      visit(node.object, !isNamespace, inChain && node.object.type !== "Identifier");
      if (node.computed) visit(node.property);
    } else if (node.type === "CallExpression") {
      visit(node.callee, false, inChain);
      for (const argument of node.arguments) visit(argument);
    } else if (node.type === "BinaryExpression" || node.type === "LogicalExpression") {
      visit(node.left);
      visit(node.right, node.operator !== "instanceof");
    } else if (node.type === "UnaryExpression" || node.type === "SpreadElement") visit(node.argument);
    else if (node.type === "ConditionalExpression")
      for (const branch of [node.test, node.consequent, node.alternate]) visit(branch);
    else if (node.type === "ArrayExpression") for (const element of node.elements) if (element) visit(element);
  }
  visit(root);
  return parts;
}

const isTypeof = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "typeof";
