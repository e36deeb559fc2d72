// Adds callables to a subject, each with what its source and its tags say.
import { type FunctionNode, isFunction } from "../../../source/tree.js";
import type { Callable, Offer, Shape, Slot, Subject } from "../model.js";
import { shapesBelow } from "../parts.js";
import { ANY, isNullish } from "../shapes.js";
import { applyGuards, guardsIn } from "./guards.js";
import type { Module } from "./module.js";
import { type Rule, type SourceClass, membersOf, onlyStores, rulesOf } from "./outline.js";
import { OWN_CLASS, guessParameter } from "./usage.js";

/** The part of a subject that comes from types, or from the parameter lists where there are none. */
export type Skeleton = Pick<
  Subject,
  "instance" | "standalone" | "callables" | "exports" | "schemas" | "contracts" | "holdings" | "neighbours"
> & { hasUntypedParent?: boolean };

export interface Draft extends Omit<Callable, "own" | "offers"> {
  /** To look inside a result takes time, so that is done only for the subject's own callables. */
  offers?(inside: boolean): Offer[];
  /** Where to look for its source and its rules. A member's lineage starts with its class. */
  site?: { module: Module; lineage: SourceClass[] } | undefined;
  /** Its source, if that is in no file of the project. */
  body?: FunctionNode | undefined;
}

export const emptySkeleton = ({ exports = [], schemas = [], contracts = [] }: Partial<Skeleton> = {}): Skeleton => ({
  callables: [],
  standalone: [],
  neighbours: [],
  exports,
  schemas,
  contracts,
  holdings: [],
});

/** Gives the indexes of the new callables. Those that are not worth calling are left out. */
export function addCallables(skeleton: Skeleton, drafts: Draft[], own: boolean): number[] {
  return drafts.flatMap((draft) => {
    const { site, body: _, ...callable } = draft;
    const { body, rules } = sourceOf(draft);
    if (rules.length === 0 && isPointless(draft, body, skeleton.instance)) return [];

    const owners = draft.form === "function" ? [""] : (site?.lineage.map(({ name }) => `${name}.`) ?? []);
    const guards = guardsIn(draft.fills ? [] : rules, skeleton.schemas);
    // A factory or a subclass tends to pass its parameters on to a constructor, under the same names.
    const forwarded =
      draft.makes && site
        ? guardsIn(
            rulesOf(site.lineage, "constructor").filter((rule) => !rules.some(({ plan }) => plan === rule.plan)),
            skeleton.schemas,
          )
        : [];
    const parameters = draft.parameters.map((slot, position): Slot => {
      const mine = [
        ...guards.filter((guard) => guard.position === position),
        ...forwarded.filter(({ name }) => name === slot.name),
      ];
      return {
        ...applyGuards(withGuess(slot, body, position, skeleton.instance), mine),
        aims: owners.map((owner) => `${owner}${draft.name}.${slot.name}`),
        guessed: lacksType(slot.shape),
      };
    });
    const hasPostcondition = rules.some(({ plan }) => plan.kind === "postcondition");
    return (
      skeleton.callables.push({
        ...callable,
        own,
        offers: ((own || draft.makes) && draft.offers?.(own)) || [],
        parameters,
        hasPostcondition,
        isAsync: body?.async,
        isGenerator: body?.generator,
      }) - 1
    );
  });
}

function sourceOf({ site, body, form, name, fills }: Draft): { body: FunctionNode | undefined; rules: Rule[] } {
  if (!site) return { body, rules: [] };
  const { module, lineage } = site;
  if (form === "function") {
    const node = module.declared.get(name)?.node;
    const rules = module.plan.functions.find((plan) => plan.body === node)?.rules ?? [];
    return { body: node && isFunction(node) ? node : undefined, rules: rules.map((plan) => ({ plan, module })) };
  }
  const kind = form === "new" ? "constructor" : form === "get" || form === "set" ? form : "method";
  const member = membersOf(lineage).find(
    (each) => each.name === name && each.kind === kind && each.static === (form === "static"),
  );
  // The rules of an ancestor's constructor speak of other parameters.
  const owners = form === "new" && member ? [member.owner] : lineage;
  return { body: fills ? undefined : member?.body, rules: rulesOf(owners, name) };
}

/** For a member with no rules of its own. */
function isPointless(
  { form, parameters, makes }: Draft,
  body: FunctionNode | undefined,
  instance: Shape | undefined,
): boolean {
  // Such a setter is a write to a field by another name, and hands the object's structure to the caller.
  if (form === "set") return !!body && onlyStores(body) && !isPlain(parameters[0]!.shape);
  return form === "static" && !makes && !parameters.some(({ shape }) => shape === instance);
}

function isPlain(shape: Shape): boolean {
  if (shape.kind === "union") return shape.options.every((option) => isNullish(option) || isPlain(option));
  return /^(number|string|boolean|bigint|choice|template)$/.test(shape.kind);
}

/** Where the type allows anything, or a list of anything, the code's use of a parameter says what to try. */
function withGuess(slot: Slot, body: FunctionNode | undefined, position: number, instance: Shape | undefined): Slot {
  const { shape } = slot;
  const isList = shape.kind === "list" && shape.form === "array" && shape.item.kind === "any";
  const guess = body && (shape.kind === "any" || isList) ? guessParameter(body, position) : ANY;
  if (guess === ANY || (isList && guess.kind !== "list")) return slot;
  return isList ? { ...slot, shape: guess } : { ...slot, guess: guess === OWN_CLASS ? instance : guess };
}

/** What a callback or a stub gives back does not count, since `any` there mostly means that it is ignored. */
function lacksType(shape: Shape): boolean {
  const parts = shapesBelow([shape], ({ kind }) => kind !== "function" && kind !== "made");
  return [...parts].some((part) => part.kind === "any" && !part.declared);
}
