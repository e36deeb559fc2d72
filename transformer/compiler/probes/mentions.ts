// The variables that tags name, as the plan resolved them. A probe cannot tell: it reads a copy of each parameter.
import type { Callable, Check, Plan } from "../../plan/plan.js";
import {
  type FunctionNode,
  type Node,
  type Range,
  boundNames,
  children,
  parametersOf,
  parentOf,
  partsOf,
  walk,
} from "../../source/tree.js";
import { rangeIn } from "../../tags/expression.js";

/** The range is that of the name in the tag. */
export interface Mention extends Range {
  name: string;
  /** Where the name stands in its declaration. */
  declaration: number;
  /** It is written as `{ name }`, and so is a key as well. */
  shorthand: boolean;
}

const callablesOf = ({ classes, functions, types }: Plan): Callable[] => [
  ...functions,
  ...[...classes, ...types].flatMap(({ members }): Callable[] => members),
];

/** Every check that a tag of a plan has, with the signature whose parameters it sees. */
export function checksOf(plan: Plan): Map<Check, FunctionNode | undefined> {
  const callables = callablesOf(plan);
  const rules = [
    ...[...plan.classes, ...plan.types].flatMap(({ invariants, acrossCalls }) => [...invariants, ...acrossCalls]),
    ...plan.classes.flatMap(({ inherited }) => inherited.map(({ rule }) => rule)),
    ...callables.flatMap((callable) => callable.rules),
    ...callables.flatMap(
      ({ body, revalidates }) => revalidates?.targets.map((check) => ({ check, signature: body })) ?? [],
    ),
  ];
  return new Map(rules.filter(({ check }) => !check.implied).map(({ check, signature }) => [check, signature]));
}

export function mentionsOf(plan: Plan, text: string): Mention[] {
  return [...checksOf(plan)].flatMap(([{ expression, references }, signature]) =>
    references.flatMap((reference) => {
      if (reference.to !== "parameter" && reference.to !== "binding") return [];
      const { name, node } = reference;
      const declarations = reference.to === "binding" ? [reference.binding.node] : (signature?.params ?? []);
      const [identifier] = declarations.flatMap((each) => declaring(each, name));
      if (!identifier) return [];
      // The node of a name takes in its decorators and its type.
      const end = ("typeAnnotation" in identifier && identifier.typeAnnotation?.start) || identifier.end;
      const parent = parentOf(node);
      const shorthand = parent?.type === "Property" && parent.shorthand;
      return { ...rangeIn(expression, node), name, declaration: text.lastIndexOf(name, end - name.length), shorthand };
    }),
  );
}

/** The identifier by which a declaration or a pattern binds `name`, if it does. */
function declaring(node: Node, name: string): Node[] {
  if (node.type === "Identifier") return node.name === name ? [node] : [];
  const inner =
    ("local" in node && node.local) ||
    ("id" in node && node.id) ||
    (node.type === "CatchClause" && node.param) ||
    (node.type === "AssignmentPattern" && node.left) ||
    (node.type === "Property" && node.value);
  const parts = inner ? [inner] : children(node).filter((child) => boundNames(child).includes(name));
  return parts.flatMap((part) => declaring(part, name));
}

/** Where the variables are declared that tags name, or that a tag on a parameter guards. */
export function usedByTags(plan: Plan, text: string): Set<number> {
  const named = mentionsOf(plan, text).map(({ declaration }) => declaration);
  return new Set([...named, ...callablesOf(plan).flatMap(usedParameters)]);
}

/** The implementation's parameters that the rules read, also where they sit on an overload. */
function usedParameters({ body, rules }: Callable): number[] {
  const offsets: number[] = [];
  for (const { signature, parameter, check } of rules) {
    if (!body || !signature) continue;
    const read = check.references.flatMap((reference) => (reference.to === "parameter" ? [reference.name] : []));
    parametersOf(signature).forEach((declared, index) => {
      const real = parametersOf(body)[index];
      if (!real || (index !== parameter && !boundNames(declared).some((name) => read.includes(name)))) return;
      const { pattern } = partsOf(real);
      offsets.push(pattern.start);
      walk(pattern, (node) => {
        if (node.type === "Identifier" && (index === parameter || read.includes(node.name))) offsets.push(node.start);
      });
    });
  }
  return offsets;
}
