// A file with its tags written out as code that is only ever type-checked. The checks that run are too loosely typed.
import type { Analysis } from "../../analyse.js";
import type { Place } from "../../diagnostics/diagnostic.js";
import { nameOf } from "../../plan/members.js";
import type { FunctionPlan, Plan, RulePlan } from "../../plan/plan.js";
import { hostStatement } from "../../source/host-statement.js";
import { languageOf, parseFile } from "../../source/parse.js";
import { type Node, type Range, closest, holderOf, isClass, parentOf, statementsOf, walk } from "../../source/tree.js";
import { rangeIn } from "../../tags/expression.js";
import { withoutBodies } from "./bodies.js";
import { callProbes, usedParameters } from "./calls.js";
import { classProbes, invariantMark, markProbe } from "./classes.js";
import { type Assembled, type Insertion, assemble, code } from "./code.js";
import type { Setting } from "./expression.js";

/** What is wanted beyond the tags' type errors. */
export interface Purpose {
  /** To look for untagged subclasses, which needs the analysis of every file of the project. */
  lineage?: boolean;
  /** To ask what is unused. */
  unused?: boolean;
}

export interface ProbeText extends Assembled {
  /** These three speak of the user's own text. */
  place(range: Range): Place;
  imports: (Range & { specifier: string })[];
  usedParameters: Set<number>;
}

/** It is `undefined` for a file with nothing to probe. */
export function probeText({ plan, parsed, source }: Analysis, purpose: Purpose): ProbeText | undefined {
  const { code: text, fileName } = source;
  const setting: Setting = { text, javascript: languageOf(fileName) === "jsx" };
  const callables = [...plan.functions, ...plan.classes.flatMap(({ members }) => members)];
  const rules: RulePlan[] = [
    ...callables.flatMap((callable) => callable.rules),
    ...plan.classes.flatMap(({ invariants, inherited }) => [...invariants, ...inherited.map(({ rule }) => rule)]),
  ];
  const insertions = [
    ...(rules.length > 0 ? plan.classes.map((each) => classProbes(each, setting)) : []),
    ...plan.functions.map((each) => functionProbes(each, setting)),
  ];
  if (purpose.lineage) {
    const tree = parsed ?? (/\bextends\b/.test(text) ? parseFile(text, fileName) : undefined);
    if (tree && "program" in tree) insertions.push(...lineageProbes(tree.program, plan));
  }
  if (insertions.length === 0) return undefined;

  const imports = [...new Set(rules.map(({ check }) => check))].flatMap(({ expression, references }) =>
    references.flatMap((each) =>
      each.to === "module" ? [{ ...rangeIn(expression, each.node), specifier: each.specifier }] : [],
    ),
  );
  const used = new Set(callables.flatMap(usedParameters));
  const kept = parsed && !purpose.unused ? withoutBodies(text, parsed.program, insertions) : text;
  return { ...assemble(kept, insertions), place: source.place, imports, usedParameters: used };
}

function functionProbes(plan: FunctionPlan, setting: Setting): Insertion {
  const { body, name } = plan;
  const statement = closest(body, (node) => statementsOf(parentOf(node)!)?.includes(node) === true)!;
  const beside = statement === hostStatement(body);
  const holder = holderOf(body)!;
  const declared = body.type === "FunctionDeclaration" ? body.id : holder.type === "VariableDeclarator" && holder.id;
  const overloaded = statementsOf(parentOf(statement)!)!.some((other) => {
    const node = ("declaration" in other && other.declaration) || other;
    return node.type === "TSDeclareFunction" && nameOf(node) === name;
  });
  const access = {
    self: "$probe.any",
    callee: beside && declared && declared.type === "Identifier" ? declared.name : undefined,
    sharesThis: body.type === "ArrowFunctionExpression" && beside,
    docEnd: (holder.type === "Property" ? holder : statement).start,
    overloaded,
  };
  const probes = callProbes(plan, access, beside ? setting : { ...setting, beyond: statement });
  return { at: statement.end, code: code`() => {\n${probes}};` };
}

function lineageProbes(program: Node, plan: Plan): Insertion[] {
  const insertions = plan.classes.filter(({ invariants }) => invariants.length > 0).map(invariantMark);
  const rewritten = new Set<Node>(plan.classes.map(({ node }) => node));
  walk(program, (node) => {
    if ("declare" in node && node.declare) return false;
    if (isClass(node) && node.superClass && !rewritten.has(node))
      insertions.push(markProbe(node, nameOf(node) || "This class"));
    return true;
  });
  return insertions;
}
