// The commonest tag names a function of one parameter on a class. The user's own checker can vouch for that, which
// spares a second program. It never refuses a tag: whatever it cannot vouch for goes to the probes.
import type ts from "typescript";
import type { Check, ClassPlan, RulePlan } from "../../plan/plan.js";
import type { SourceFile } from "./internals.js";
import type { ClassicProject } from "./project.js";

/** Whether every tag in a file is of that kind, and has the right types. */
export function isPlainlyTyped(project: ClassicProject, file: SourceFile): boolean {
  const { classes, functions, types } = project.analysed(file).plan;
  const isPlain = (plan: ClassPlan): boolean =>
    plan.listed.length + plan.acrossCalls.length === 0 &&
    plan.members.every(({ rules, revalidates }) => rules.length === 0 && !revalidates) &&
    plainInvariants(project, file, plan).length === plan.invariants.length;
  return functions.length + types.length === 0 && classes.every(isPlain);
}

/** Those of a file's checks that are. */
export function plainChecks(project: ClassicProject, file: SourceFile): Set<Check> {
  const rules = project.analysed(file).plan.classes.flatMap((plan) => plainInvariants(project, file, plan));
  return new Set(rules.map(({ check }) => check));
}

function plainInvariants(project: ClassicProject, file: SourceFile, plan: ClassPlan): RulePlan[] {
  const node = file.statements.find((statement) => statement.end === plan.node.end);
  if (!node || !project.ts.isClassDeclaration(node) || node.typeParameters) return [];
  return plan.invariants.filter((rule) => takes(project, node, rule));
}

function takes({ ts, program }: ClassicProject, owner: ts.ClassDeclaration, { check, field }: RulePlan): boolean {
  const { node } = check.expression;
  if (field || check.form !== "name" || node.type !== "Identifier") return false;
  const checker = program.getTypeChecker();
  const symbol = checker.resolveName(node.name, owner, ts.SymbolFlags.Value, false);
  const validator = symbol && checker.getTypeOfSymbol(symbol);
  const [signature, overload] = validator && !validator.isUnion() ? validator.getCallSignatures() : [];
  if (!signature || overload || signature.typeParameters || signature.thisParameter) return false;

  const [parameter, second] = signature.parameters;
  const declaration = parameter?.valueDeclaration;
  if (!declaration || second || !ts.isParameter(declaration) || declaration.dotDotDotToken) return false;
  const result = signature.getReturnType();
  const verdicts = ts.TypeFlags.BooleanLike | ts.TypeFlags.StringLike | ts.TypeFlags.VoidLike;
  return (
    (result.isUnion() ? result.types : [result]).every(({ flags }) => flags & verdicts) &&
    checker.isTypeAssignableTo(checker.getTypeAtLocation(owner), checker.getTypeOfSymbol(parameter))
  );
}
