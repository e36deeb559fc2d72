import { bitsOfName, bitsOfTag, nameOfCall } from "../base/members.js";
import {
  type Check,
  type Class,
  HOLD,
  type Role,
  SKIP_ENTRY,
  SKIP_EXIT,
  type Slot,
  type Spec,
} from "../base/protocol.js";
import { untracked } from "../base/untracked.js";
import { descriptor, orUndefined } from "../base/values.js";
import type { Rule } from "../rules/rule.js";
import { OpenCheck } from "../rules/running-check.js";

/** A class together with its ancestors: the rules that its objects must meet, and how each member is checked. */
export class CheckedClass {
  /** The specs of the rewritten classes among them, base first. */
  readonly specs: Spec[];
  /** All their rules, base first. */
  readonly rules: Rule[];
  /** The check of all its invariants, if it has any. */
  readonly invariants: Check | undefined;
  /** The last of them. Its test first runs the one before it. */
  private readonly lastInvariant: Rule | undefined;
  readonly typeOf: (self: unknown) => unknown;
  /** Its calls may skip the slow way in. Not so if it exempts members, or was built for version 1, with no `typeOf`. */
  readonly allowsShortCut: boolean;
  /** Nothing but its invariants has a say at the end of its constructor. */
  readonly isPlain: boolean;
  /** The checks that its constructor skips. */
  readonly constructorBits: number;
  /** Some of its members are exempt though their own code does not say so. */
  readonly hasExemptions: boolean;
  /** The members that it inherits from ancestors with no tags. They are noted as they get their wrappers. */
  readonly fromUntagged: Set<string>;
  /** Rules in brackets for members that no prototype has, and that must therefore be fields. */
  rulesForFields: Rule[] | undefined;
  /** The bits of those members: inherited ones that `@unvalidated [name]` lists, and overrides of exempt ones. */
  private readonly exemptions: Map<string | undefined, number>;
  private readonly inherited: Map<PropertyKey, Record<string, Rule[]>> = new Map();

  /** A class with no `spec` is an untagged subclass that was adopted at run time. */
  constructor(
    readonly type: Class,
    readonly name: string,
    readonly parent?: CheckedClass,
    readonly spec?: Spec,
    readonly ownRules: Rule[] = [],
  ) {
    this.specs = (parent?.specs ?? []).concat(spec ?? []);
    this.rules = (parent?.rules ?? []).concat(ownRules);
    const last = (this.lastInvariant = ownRules
      .filter((rule) => rule.spec.kind === "invariant")
      .reduce((before: Rule | undefined, rule) => rule.follow(before), parent?.lastInvariant));
    this.invariants = last && this.specs.some(({ readers }) => readers) ? new OpenCheck(last) : last;
    this.typeOf = spec?.typeOf ?? parent?.typeOf ?? ((self) => (self as object | undefined)?.constructor);
    const construct = spec ? (spec.construct ?? 0) : SKIP_EXIT;
    this.constructorBits = construct !== "implicit" ? construct : parent?.spec ? parent.constructorBits : 0;
    this.exemptions = new Map(parent?.exemptions);
    for (const [name, bits] of spec ? exemptionsOf(type, spec, parent!.specs) : [])
      this.exemptions.set(name, (this.exemptions.get(name) ?? 0) | bits);
    this.hasExemptions = this.exemptions.size > 0;
    const isSpecial = this.specs.some((each) => each.filledLater) || this.rules.some((rule) => rule.spec.inherited);
    this.allowsShortCut = !this.hasExemptions && this.specs.every((each) => each.typeOf || !each.full);
    this.isPlain = !isSpecial && this.allowsShortCut && !(this.constructorBits & SKIP_EXIT);
    this.fromUntagged = new Set(parent?.fromUntagged);
    this.rulesForFields = parent?.rulesForFields;
  }

  /** Whether it, or an ancestor, has this name. */
  isNamed(name: string): boolean {
    return this.name === name || !!this.parent?.isNamed(name);
  }

  /** Whether a field that is filled later is still `undefined` on one of its objects. */
  hasUnfilledField(self: object): boolean {
    // A decorator may have made the field a getter, which can throw until a framework has set the object up.
    const isUnfilled = ({ filledLater }: Spec): boolean =>
      !!filledLater && (orUndefined(() => filledLater(self).includes(undefined)) ?? true);
    return untracked(() => this.specs.some(isUnfilled));
  }

  /** The bits that a member has beyond those in its code. A callback is exempt if the exit of its member is. */
  exemptionOf(member: string | undefined, role?: Role): number {
    const bits = this.hasExemptions ? (this.exemptions.get(member) ?? 0) : 0;
    if (role === undefined || role === "getter") return bits;
    return role === "callback" && bits & SKIP_EXIT ? bits : 0;
  }

  /** Whether calls through this part of a property check the invariants. */
  checksSlot(slot: Slot): boolean {
    return !!this.invariants && (slot !== "get" || !!this.specs.at(-1)!.getters);
  }

  /** The bits that the nearest of `specs` gives a member. Only they tell, at run time, that it is `protected`. */
  bitsOf(key: PropertyKey, slot: Slot, specs: Spec[] = this.specs): number {
    const declared = specs.flatMap(({ members }) => members ?? []).findLast(isFor(key, slot));
    const { entry = true, getters = false } = this.specs.at(-1)!;
    const byOption = slot === "get" && !getters ? HOLD : entry ? 0 : SKIP_ENTRY;
    return (declared?.[1] ?? 0) | taggedBits(this.specs, key, slot) | bitsOfName(key) | byOption;
  }

  /** The rules that a member takes from those that it overrides: each postcondition, and the nearest of other kinds. */
  inheritedRules(key: PropertyKey, slot: Slot = "value", isStatic = false): Rule[] {
    let cached = this.inherited.get(key);
    if (!cached) this.inherited.set(key, (cached = {}));
    return (cached[isStatic ? `static ${slot}` : slot] ??= this.rules.filter((rule, _, rules) => {
      if (rule.owner === this.spec || !rule.guards(key, slot, isStatic)) return false;
      const { kind } = rule.spec;
      const nearest = rules.findLast((other) => other.spec.kind === kind && other.guards(key, slot, isStatic));
      return kind === "postcondition" || nearest!.owner === rule.owner;
    }));
  }
}

const isFor =
  (key: PropertyKey, slot: Slot) =>
  ([name, , at = "value"]: [PropertyKey, number, Slot?]): boolean =>
    name === key && at === slot;

/** The bits that `@unvalidated` gives a member in any of these classes. */
function taggedBits(specs: Spec[], key: PropertyKey, slot: Slot): number {
  const tags = specs.flatMap(({ unvalidated }) => unvalidated ?? []).filter(isFor(key, slot));
  return tags.reduce((all, [, bits]) => all | bits, 0);
}

/** The members that a class makes exempt without their code saying so. The rewriter saw the ancestors in its own file. */
function exemptionsOf({ prototype }: Class, spec: Spec, ancestors: Spec[]): [name: string, bits: number][] {
  const overrides = ancestors
    .flatMap(({ unvalidated }) => unvalidated ?? [])
    // No prototype has a function that is in a field, but `members` lists one that may be an override.
    .filter(([key, , slot = "value"]) => descriptor(prototype, key)?.[slot] || spec.members?.some(isFor(key, slot)))
    .filter(([key, bits, slot = "value"]) => bits & ~taggedBits([spec], key, slot));
  return [
    ...(spec.exempt ?? []).flatMap(([name, sides]) =>
      [name, nameOfCall(name, "get")].map((each): [string, number] => [each, bitsOfTag(sides)]),
    ),
    ...overrides.map(([key, bits, slot]): [string, number] => [nameOfCall(String(key), slot), bits]),
  ];
}

/** Stands for the class of every value that has no rewritten class among its ancestors. */
export const UNCHECKED: CheckedClass = new CheckedClass(class {}, "");
