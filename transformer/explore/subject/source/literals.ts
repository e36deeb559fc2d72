// The numbers and strings that code mentions are the ones at which its behaviour changes.
import { type Node, children, walk } from "../../../source/tree.js";
import type { Literals } from "../model.js";

const MOST = 40;
const MOST_FACTORS = 6;

/** The literals below `roots`, but for those in types, messages and imports. */
export function literalsIn(roots: Node[]): Literals {
  const [numbers, strings] = [new Set<number>(), new Set<string>()];
  for (const root of roots)
    walk(root, (node) => {
      const folded = constantOf(node);
      if (folded !== undefined) numbers.add(folded);
      else if (node.type === "Literal" && typeof node.value === "string" && node.value.length <= 24)
        strings.add(node.value);
      return folded === undefined && !holdsNoData(node);
    });
  return { numbers: [...numbers].slice(0, MOST), strings: [...strings].slice(0, MOST) };
}

function holdsNoData(node: Node): boolean {
  if (node.type === "BinaryExpression") return node.left.type === "UnaryExpression" && node.left.operator === "typeof";
  if (node.type === "CallExpression") return node.callee.type === "Identifier" && node.callee.name === "require";
  return /^(ThrowStatement|TSTypeAnnotation|Import\w+|Decorator)$/.test(node.type);
}

/** The value of a number, or of a product such as `60 * 1000`. */
export function constantOf(node: Node, depth = 0): number | undefined {
  if (depth > MOST_FACTORS) return undefined;
  if (node.type === "Literal") return typeof node.value === "number" ? node.value : undefined;
  const [first, second] = /^(Unary|Binary)Expression$/.test(node.type)
    ? children(node).map((part) => constantOf(part, depth + 1))
    : [];
  if (first === undefined) return undefined;
  if (node.type === "UnaryExpression") return node.operator === "-" ? -first : undefined;
  return node.type === "BinaryExpression" && node.operator === "*" && second !== undefined ? first * second : undefined;
}

/** Every name below `roots`, those of properties too. */
export function namesIn(roots: Node[]): string[] {
  const names: string[] = [];
  for (const root of roots)
    walk(root, (node) => {
      if (node.type === "Identifier") names.push(node.name);
      else if (node.type === "PrivateIdentifier") names.push(`#${node.name}`);
    });
  return names;
}
