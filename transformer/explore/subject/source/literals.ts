// The numbers and strings that code mentions are the ones at which its behaviour changes.
import type { RulePlan } from "../../../plan/plan.js";
import { type Node, boundNames, children, parametersOf, walk } from "../../../source/tree.js";
import type { Literals } from "../model.js";

const MOST = 40;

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
function constantOf(node: Node): number | undefined {
  if (node.type === "Literal") return typeof node.value === "number" ? node.value : undefined;
  const [first, second] = /^(Unary|Binary)Expression$/.test(node.type) ? children(node).map(constantOf) : [];
  if (first === undefined) return undefined;
  if (node.type === "UnaryExpression") return node.operator === "-" ? -first : undefined;
  return node.type === "BinaryExpression" && node.operator === "*" && second !== undefined ? first * second : undefined;
}

/** The literals that the rules for a call's input set against the parameter at `position`. */
export function literalsGuarding(rules: RulePlan[], position: number): Literals {
  return literalsIn(
    rules.flatMap(({ kind, parameter, signature, check }) => {
      const { node } = check.expression;
      if (kind === "arguments") return (parameter ?? 0) === position ? [node] : [];
      const declared = kind === "precondition" && signature && parametersOf(signature)[position];
      return declared ? clausesOf(node).filter((clause) => mentions(clause, boundNames(declared))) : [];
    }),
  );
}

function clausesOf(node: Node): Node[] {
  return /^(Logical|Parenthesized)Expression$/.test(node.type) ? children(node).flatMap(clausesOf) : [node];
}

function mentions(root: Node, names: string[]): boolean {
  return namesIn([root]).some((name) => names.includes(name));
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
