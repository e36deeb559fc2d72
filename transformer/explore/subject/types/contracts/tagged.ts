// From a type to the tagged types that it is, extends or implements, and from those to the subject's contracts.
import type ts from "typescript";
import type { RulePlan } from "../../../../plan/plan.js";
import type { Contract, Shape } from "../../model.js";
import { namespaceIndex } from "../../source/exports.js";
import { type TaggedType, typesNamedBy } from "../../source/tagged-types.js";
import { hintsIn } from "../../source/type-hints.js";
import { fileOf, nameOf, parentsOf, partsOfType, read } from "../checker.js";
import type { Context } from "../context.js";

export function taggedAs({ sources }: Context, symbol: ts.Symbol | undefined): TaggedType | undefined {
  const file = symbol && sources.sourceFileOf(fileOf(symbol));
  const plan = file && sources.taggedTypesIn(file).find(({ name }) => name === nameOf(symbol));
  return plan ? { plan, module: sources.modules(file) } : undefined;
}

/** Nearest first. */
export function taggedTypesOf(context: Context, start: ts.Type): TaggedType[] {
  const { SymbolFlags, TypeFlags } = context.types;
  const [all, seen] = [new Set([start]), new Set<ts.Symbol>()];
  for (const type of all) {
    const [alias, symbol] = [read(type, "aliasSymbol"), type.getSymbol()];
    if (alias) seen.add(alias);
    if (type.flags & TypeFlags.Intersection) for (const part of partsOfType(type)) all.add(part);
    if (!symbol || seen.has(symbol) || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) continue;
    if (!context.sources.sourceFileOf(fileOf(symbol))) continue;
    seen.add(symbol);
    for (const parent of parentsOf(context.types, symbol)) all.add(parent);
  }
  return [...seen].flatMap((symbol) => taggedAs(context, symbol) ?? []);
}

/** The index of a type's contract, or of that for the result of one of its methods. It is added if it is new. */
export function contractIndex(context: Context, type: TaggedType, member?: string): number {
  const { contracts, exports, schemas } = context;
  const { plan, module } = type;
  const at = namespaceIndex(exports, module);
  const known = contracts.findIndex(
    (each) => each.module === at && each.name === plan.name && each.answer?.member === member,
  );
  if (known >= 0) return known;
  const common = { name: plan.name, module: at, exported: plan.exports[0] };
  return contracts.push({ ...common, ...(member ? forAnswer(member) : forValue()) }) - 1;

  function forAnswer(key: string): Omit<Contract, keyof typeof common> {
    const rules = resultRulesOf(type, key);
    const posts = rules.filter((rule) => !reads(rule, "this") && !reads(rule, "parameter"));
    return {
      testsValues: true,
      inputs: [],
      promising: [],
      hints: hintsIn(rules, "result", module, schemas),
      answer: { member: key, posts: posts.map(({ check }) => check.expression.text) },
    };
  }

  function forValue(): Omit<Contract, keyof typeof common> {
    const onItself = plan.invariants.flatMap(({ check, field }) => (field ? [] : check));
    const family = [type, ...typesNamedBy(onItself, module)];
    const getters = plan.members.filter(({ kind }) => kind === "getter");
    return {
      testsValues: plan.invariants.length + getters.length > 0,
      inputs: family.flatMap((each) =>
        each.plan.members.flatMap(({ key, rules }) =>
          rules.flatMap(({ kind, check }) => (kind === "postcondition" ? [] : `${key}: ${check.expression.text}`)),
        ),
      ),
      promising: plan.members.flatMap(({ key, rules }) =>
        key && rules.some(({ kind }) => kind === "postcondition") ? key : [],
      ),
      hints: family.flatMap((each) => [
        ...hintsIn(each.plan.invariants, "this", each.module, schemas),
        // A field's tag may name another type.
        ...each.plan.invariants.flatMap(({ check, field }) =>
          typesNamedBy(field ? [check] : [], each.module)
            .flatMap((named) => hintsIn(named.plan.invariants, "this", named.module, schemas))
            .map((hint) => ({ ...hint, path: [field!.key ?? "", ...hint.path] })),
        ),
      ]),
    };
  }
}

const reads = ({ check }: RulePlan, what: "this" | "parameter" | "result"): boolean =>
  check.references.some(({ to }) => to === what);

const resultRulesOf = ({ plan }: TaggedType, member: string): RulePlan[] =>
  plan.members.flatMap(({ key, rules }) => (key === member ? rules.filter((rule) => reads(rule, "result")) : []));

/** Gives the shape of an interface or an object type its contracts. A class has its checks already. */
export function addContracts(context: Context, type: ts.Type, shape: Shape): void {
  const { SymbolFlags, TypeFlags } = context.types;
  if (!/^(object|made)$/.test(shape.kind) || !(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return;
  if ((type.getSymbol()?.flags ?? 0) & SymbolFlags.Class) return;
  const tagged = taggedTypesOf(context, type);
  if (tagged.length === 0) return;
  shape.contracts = tagged.map((each) => contractIndex(context, each));
  addAnswers(context, type, shape);
}

/** Tells the methods of an object or a stub what their postconditions ask of their results. */
export function addAnswers(context: Context, type: ts.Type, shape: Shape): void {
  if (shape.kind !== "object") return;
  for (const tagged of taggedTypesOf(context, type))
    for (const field of shape.fields) {
      const rules = resultRulesOf(tagged, field.name);
      if (rules.length === 0 || field.written?.answer) continue;
      const contract = contractIndex(context, tagged, field.name);
      const readsParameter = rules.some((rule) => reads(rule, "parameter"));
      field.written = { ...field.written, answer: { contract, readsParameter } };
    }
}
