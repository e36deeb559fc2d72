// A file with its tags written out as code that is only ever type-checked. The checks that run are too loosely typed.
import type { Analysis } from "../../analyse.js";
import type { Diagnostic, Place } from "../../diagnostics/diagnostic.js";
import { nameOf } from "../../plan/members.js";
import type { Check, FunctionPlan, Plan } from "../../plan/plan.js";
import { hostStatement } from "../../source/host-statement.js";
import { languageOf, parseFile } from "../../source/parse.js";
import { type Node, type Range, closest, holderOf, isClass, parentOf, statementsOf, walk } from "../../source/tree.js";
import { rangeIn } from "../../tags/expression.js";
import { withoutBodies } from "./bodies.js";
import { callProbes } from "./calls.js";
import { classProbes, invariantMark, markProbe } from "./classes.js";
import { type Assembled, type Insertion, assemble, code } from "./code.js";
import type { Setting } from "./expression.js";
import { type Mention, checksOf, mentionsOf, usedByTags } from "./mentions.js";
import { contractMark, extendsProbe, implementsProbe, typeProbes } from "./types.js";

/** What is wanted beyond the tags' type errors. */
export interface Purpose {
  /** To look for untagged subclasses and implementations, which needs the analysis of every file of the project. */
  lineage?: boolean;
  /** To ask what is unused. */
  unused?: boolean;
  /** To offer what a tag could name. */
  typing?: boolean;
  /** More names that count as used, at the top level of the file. */
  uses?: string[];
  /** Validators of classes whose types are known to be right, and that need no probe. */
  vouchedFor?: Set<Check>;
}

export interface ProbeText extends Assembled {
  /** It has an untagged subclass or implementation, so the answer depends on the marks in other files. */
  needsLineage: boolean;
  /** These speak of the user's own text. */
  place(range: Range): Place;
  imports: (Range & { specifier: string })[];
  /** The names that may be a type's, each with the module that it comes from. */
  typeImports: (Range & { specifier: string; name: string })[];
  mentions: Mention[];
  /** Where the names are declared that tags use, though the compiler may not see it. */
  usedByTags: Set<number>;
  /** What has been reported without types. */
  known: Diagnostic[];
}

/** It is `undefined` for a file with nothing to probe. */
export function probeText({ plan, parsed, source, diagnostics }: Analysis, purpose: Purpose): ProbeText | undefined {
  const { code: text, fileName } = source;
  const setting: Setting = {
    text,
    javascript: languageOf(fileName) === "jsx",
    typing: purpose.typing,
    reported: new Set(diagnostics.map(({ start }) => start)),
  };
  const checks = [...checksOf(plan).keys()];
  const hasTags = checks.length > 0 || plan.classes.some(({ listed }) => listed.length > 0);
  const insertions = [
    ...(hasTags ? plan.classes.map((each) => classProbes(each, setting, purpose.vouchedFor)) : []),
    ...plan.functions.map((each) => functionProbes(each, setting)),
    ...plan.types.map((each) => typeProbes(each, setting)),
  ];
  const tree = purpose.lineage && (parsed ?? (/\b(extends|implements)\b/.test(text) && parseFile(text, fileName)));
  const subclasses = tree && "program" in tree ? subclassProbes(tree.program, plan, text) : [];
  if (tree) insertions.push(...plan.classes.filter(({ invariants }) => invariants.length > 0).map(invariantMark));
  if (tree) insertions.push(...plan.types.flatMap(contractMark));
  insertions.push(...subclasses);
  if (purpose.uses?.length) insertions.push({ at: text.length, code: purpose.uses.map((name) => `void ${name};\n`) });
  if (insertions.length === 0) return undefined;

  const imports = checks.flatMap(({ expression, references }) =>
    references.flatMap((each) =>
      each.to === "module" ? [{ ...rangeIn(expression, each.node), specifier: each.specifier }] : [],
    ),
  );
  const mentions = mentionsOf(plan, text);
  const kept = parsed && !purpose.unused ? withoutBodies(text, parsed.program, insertions) : text;
  return {
    ...assemble(kept, insertions),
    place: source.place,
    needsLineage: subclasses.length > 0,
    known: diagnostics,
    imports,
    typeImports: checks.flatMap(({ expression: { start, end }, imported }) =>
      imported ? { start, end, ...imported } : [],
    ),
    mentions,
    usedByTags: usedByTags(plan, text),
  };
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

function subclassProbes(program: Node, plan: Plan, text: string): Insertion[] {
  const insertions = plan.types.flatMap((each) => extendsProbe(each, text));
  const rewritten = new Map(plan.classes.map((each) => [each.node, each]));
  walk(program, (node) => {
    if ("declare" in node && node.declare) return false;
    if (!isClass(node)) return true;
    const name = nameOf(node) || "This class";
    if (node.superClass && !rewritten.has(node)) insertions.push(markProbe(node, name, text));
    insertions.push(...implementsProbe(node, name, rewritten.get(node), text));
    return true;
  });
  return insertions;
}
