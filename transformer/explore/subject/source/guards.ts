// What the rules for a call's input test each parameter with: literals, regular expressions and schemas.
import type { Check } from "../../../plan/plan.js";
import { type Node, isFunction, keyName, parametersOf, parentOf, partsOf, unwrap, walk } from "../../../source/tree.js";
import type { Literals, Pattern, Schema, Shape, Slot } from "../model.js";
import { literalsIn, namesIn } from "./literals.js";
import type { Module } from "./module.js";
import type { Rule } from "./outline.js";
import { typesNamedBy } from "./tagged-types.js";

const MOST_DEFINITIONS = 12;

/** A parameter, or a field inside one. */
interface Target {
  position: number;
  /** The parameter's name, if it has one. */
  name: string | undefined;
  path: string[];
}

export interface Guard extends Target {
  literals: Literals;
  patterns: Pattern[];
  /** Indexes into the subject's `schemas`. */
  schemas: number[];
}

/** Adds to `schemas` what it finds. */
export function guardsIn(rules: Rule[], schemas: Schema[]): Guard[] {
  return rules.flatMap(({ plan: { kind, parameter = 0, signature, check }, module }): Guard[] => {
    const guard = (target: Target, tests: Node[], candidates: Node[]): Guard => ({
      ...target,
      ...testsIn(tests, candidates, check, module, schemas),
    });
    const targets = signature
      ? targetsOf(parametersOf(signature).map((each) => partsOf(each).pattern))
      : new Map<string, Target>();
    const { node } = check.expression;
    if (kind === "arguments") {
      const name = [...targets.values()].find(({ position }) => position === parameter)?.name;
      return [guard({ position: parameter, name, path: [] }, [node], [node])];
    }
    if (kind !== "precondition") return [];
    return clausesOf(node).flatMap((clause) =>
      usesIn(clause, targets).map(({ use, target }) => guard(target, [clause], partnersOf(use))),
    );
  });
}

/** What some parts of a check test a value with. Each of `candidates` may be a schema. */
export function testsIn(
  tests: Node[],
  candidates: Node[],
  check: Check,
  module: Module,
  schemas: Schema[],
): Omit<Guard, keyof Target> {
  const named = typesNamedBy([check], module);
  const ofTypes = named.flatMap(({ plan }) => plan.invariants.map((rule) => rule.check.expression.node));
  const code = [...withDefinitions(tests, check, module), ...ofTypes];
  const sources = named.length > 0 ? [] : candidates.flatMap((node) => sourceAtTop(node, check) ?? []);
  return {
    literals: literalsIn(code),
    patterns: patternsIn(code),
    schemas: sources.map((source) => indexIn(schemas, { file: module.file, source })),
  };
}

/** The names that a list of parameters binds, each with its place in the arguments. */
function targetsOf(parameters: Node[]): Map<string, Target> {
  const targets = new Map<string, Target>();
  const places = parameters.map((node, position) => ({ node, position, path: [] as string[] }));
  for (const { node, position, path } of places) {
    if (node.type === "Identifier")
      targets.set(node.name, { position, path, name: path.length === 0 ? node.name : undefined });
    else if (node.type === "AssignmentPattern") places.push({ node: node.left, position, path });
    else if (node.type === "ArrayPattern")
      places.push(
        ...node.elements.flatMap((item, at) => (item ? { node: item, position, path: [...path, `${at}`] } : [])),
      );
    else if (node.type === "ObjectPattern")
      for (const each of node.properties)
        if (each.type === "Property")
          places.push({ node: each.value, position, path: [...path, keyName(each.key, each.computed) ?? ""] });
  }
  return targets;
}

export function clausesOf(root: Node): Node[] {
  const clauses: Node[] = [];
  walk(root, (node) => /^(Logical|Parenthesized)Expression$/.test(node.type) || !clauses.push(node));
  return clauses;
}

/** Each path that starts at a parameter, such as `user.email`. */
function usesIn(clause: Node, targets: Map<string, Target>): { use: Node; target: Target }[] {
  const uses: { use: Node; target: Target }[] = [];
  walk(clause, (node) => {
    const target = node.type === "Identifier" && targets.get(node.name);
    const parent = parentOf(node);
    if (!target || (parent?.type === "MemberExpression" && parent.property === node && !parent.computed)) return;
    let use: Node = node;
    const path = [...target.path];
    for (let outer = parent; outer?.type === "MemberExpression" && outer.object === use; outer = parentOf(outer)) {
      path.push(keyName(outer.property, outer.computed) ?? "");
      use = outer;
    }
    uses.push({ use, target: { ...target, path } });
  });
  return uses;
}

/** The other values in a call that `use` takes part in: `Plate` in `Plate.safeParse(use)`, `is(Plate, use)` or `use.match(Plate)`. */
export function partnersOf(use: Node): Node[] {
  const call = parentOf(use);
  if (call?.type !== "CallExpression") return [];
  const callee = call.callee !== use && call.callee.type === "MemberExpression" ? call.callee.object : call.callee;
  return [callee, ...call.arguments].filter((node) => node !== use);
}

/** An expression of a rule as source that means the same at the top of its file, if it can be a schema. */
function sourceAtTop(node: Node, { expression, references }: Check): string | undefined {
  const inside = references.filter((each) => each.node.start >= node.start && each.node.end <= node.end);
  if (
    isFunction(unwrap(node)) ||
    node.type === "SpreadElement" ||
    !inside.some(({ to }) => to === "binding" || to === "module")
  )
    return undefined;
  const textOf = (start: number, end: number): string => expression.source.slice(start - 1, end - 1);
  let [source, at] = ["", node.start];
  for (const reference of inside.toSorted((a, b) => a.node.start - b.node.start)) {
    if (!/^(binding|module|global)$/.test(reference.to)) return undefined;
    // The checked build imports these by itself, so the module's own code has no name for them.
    const { from, node: specifier } =
      reference.to === "binding" && reference.binding.kind === "type-import" ? reference.binding : {};
    const imported = from?.type === "ImportDeclaration" && {
      specifier: from.source.value,
      name:
        specifier?.type === "ImportSpecifier"
          ? keyName(specifier.imported, false)
          : specifier?.type === "ImportDefaultSpecifier"
            ? "default"
            : undefined,
    };
    const target = reference.to === "module" ? reference : imported;
    if (!target) continue;
    source += `${textOf(at, reference.node.start)}require(${JSON.stringify(target.specifier)})${target.name === undefined ? "" : `[${JSON.stringify(target.name)}]`}`;
    at = reference.node.end;
  }
  return source + textOf(at, node.end);
}

function indexIn(schemas: Schema[], schema: Schema): number {
  const index = schemas.findIndex(({ file, source }) => file === schema.file && source === schema.source);
  return index >= 0 ? index : schemas.push(schema) - 1;
}

/** `tests`, and the first few functions and constants of the project that they name, however indirectly. */
function withDefinitions(tests: Node[], { references }: Check, module: Module): Node[] {
  const isInside = (node: Node): boolean => tests.some(({ start, end }) => node.start >= start && node.end <= end);
  const names = references.flatMap((each) =>
    each.to === "binding" && isInside(each.node) ? { module, name: each.name } : [],
  );
  const code = new Set(tests);
  for (const each of names) {
    const { module: home, name } = each.module.importOf(each.name) ?? each;
    const definition = home.definitions.get(name);
    if (!definition || code.has(definition) || code.size > MOST_DEFINITIONS) continue;
    code.add(definition);
    for (const inner of new Set(namesIn([definition]))) names.push({ module: home, name: inner });
  }
  return [...code];
}

function patternsIn(roots: Node[]): Pattern[] {
  const patterns: Pattern[] = [];
  for (const root of roots)
    walk(root, (node) => {
      if (node.type === "Literal" && "regex" in node)
        patterns.push({ source: node.regex.pattern, flags: node.regex.flags });
    });
  return patterns;
}

export function applyGuards(slot: Slot, guards: Guard[]): Slot {
  const literals = {
    numbers: [...new Set(guards.flatMap((each) => each.literals.numbers))],
    strings: [...new Set(guards.flatMap((each) => each.literals.strings))],
  };
  return guards
    .filter(({ patterns, schemas }) => patterns.length + schemas.length > 0)
    .reduce((whole, guard) => attach(whole, guard, guard.path), { ...slot, literals } as Slot);
}

/** Puts a guard on the deepest slot along `path`. The shapes on the way are copied, since other slots share them. */
function attach(slot: Slot, guard: Guard, [key, ...rest]: string[]): Slot {
  const descend = (shape: Shape): Shape => {
    if (shape.kind === "union") {
      const options = shape.options.map(descend);
      return options.some((option, index) => option !== shape.options[index]) ? { ...shape, options } : shape;
    }
    if (shape.kind !== "object" || !shape.fields.some(({ name }) => name === key)) return shape;
    return { ...shape, fields: shape.fields.map((field) => (field.name === key ? attach(field, guard, rest) : field)) };
  };
  const shape = descend(slot.guess ?? slot.shape);
  if (shape !== (slot.guess ?? slot.shape)) return slot.guess ? { ...slot, guess: shape } : { ...slot, shape };
  return {
    ...slot,
    patterns: [...(slot.patterns ?? []), ...guard.patterns],
    schemas: [...new Set([...(slot.schemas ?? []), ...guard.schemas])],
  };
}
