import { Frame, NESTED } from "../calls/frame.js";
import { Watch } from "../calls/watch.js";
import { type Check, SKIP_EXIT, type Slot } from "../protocol.js";
import type { Rule } from "../rules/rule.js";
import { gate } from "../settings.js";
import type { Site } from "../site.js";
import { Construction } from "./construction.js";

/** A class with all its ancestors: the rules that its objects must meet, and the calls now running on them. */
export class Chain {
  /** Serves the usual call, which is the only one on an object of this class. */
  declare readonly first: Frame;
  /** The last invariant. Each one first runs the one before it. */
  declare readonly last: Rule | undefined;
  declare readonly construction: Construction;
  /** The rewritten classes in the chain, base first. */
  declare readonly sites: Site[];
  declare readonly lastSite: Site | undefined;
  declare readonly constructorBits: number;
  /** Rules for members that were not found on a prototype, and so must be fields. */
  missing: Rule[] | undefined;
  /** The other frames in use, newest first. */
  private top: Frame | undefined;
  private readonly inherited: Map<PropertyKey, Record<string, Rule[]>> = new Map();

  /** A chain with no `site` is that of a class that was adopted. */
  constructor(
    type: object,
    readonly name: string,
    readonly parent?: Chain,
    readonly site?: Site,
  ) {
    let last = parent?.last;
    for (const rule of site?.rules ?? []) if (rule.spec.kind === "invariant") last = rule.follow(last);
    const construct = site ? (site.spec.construct ?? 0) : SKIP_EXIT;
    this.last = last;
    this.first = new Frame(this, last, type);
    this.construction = new Construction(this.first, !!last);
    this.sites = (parent?.sites ?? []).concat(site ?? []);
    this.lastSite = this.sites.at(-1);
    this.constructorBits = construct === "implicit" ? (parent?.declaredBits() ?? 0) : construct;
    this.missing = parent?.missing;
  }

  get rules(): Rule[] {
    return this.sites.flatMap((site) => site.rules);
  }

  isNamed(name: string): boolean {
    return this.name === name || !!this.parent?.isNamed(name);
  }

  /** The check for one call. */
  check(): Check | undefined {
    return gate.plain || !this.last ? this.last : new Watch(this);
  }

  /** The frame of the call that is running on an object. */
  find(self: object): Frame | undefined {
    if (this.first.self === self) return this.first;
    for (let frame = this.top; frame; frame = frame.below) if (frame.self === self) return frame;
    return undefined;
  }

  /** Starts a synchronous call. */
  enter(self: object, checked: boolean): Frame {
    if (!this.last || gate.quiet || this.find(self) || this.construction.includes(self)) return NESTED;
    return checked && gate.plain ? this.occupy(self) : this.push(self, checked ? this.check() : undefined);
  }

  /** Takes a frame with the ordinary check. */
  occupy(self: object, exit?: Check): Frame {
    const { first } = this;
    const frame = first.self === undefined ? first : this.push(self, this.last);
    frame.exit = exit ?? this.last;
    this.tidy();
    frame.self = self;
    return frame;
  }

  vacate(frame: Frame): void {
    frame.self = undefined;
    frame.exit = frame.entry;
    this.tidy();
  }

  /** The rules that a member of this class takes from the members that it overrides. */
  inheritedRules(key: PropertyKey, slot: Slot = "value", isStatic = false): Rule[] {
    let cached = this.inherited.get(key);
    if (!cached) this.inherited.set(key, (cached = {}));
    return (cached[isStatic ? `static ${slot}` : slot] ??= this.rules.filter((rule, _, rules) => {
      if (rule.site === this.site || !rule.guards(key, slot, isStatic)) return false;
      const { kind } = rule.spec;
      const nearest = rules.findLast((other) => other.spec.kind === kind && other.guards(key, slot, isStatic));
      return kind === "postcondition" || nearest!.site === rule.site;
    }));
  }

  private declaredBits(): number {
    return this.site ? this.constructorBits : 0;
  }

  private push(self: object, check: Check | undefined): Frame {
    const frame = new Frame(this, check);
    this.tidy();
    frame.below = this.top;
    this.top = frame;
    this.first.clear = false;
    frame.self = self;
    return frame;
  }

  /** Drops the frames of calls that have ended, and opens the fast way in if nothing stands against it. */
  private tidy(): void {
    while (this.top && this.top.self === undefined) this.top = this.top.below;
    this.first.clear = !this.top && this.first.exit === this.last && !this.construction.busy;
  }
}

/** The chain of every object that has no rewritten class among its ancestors. */
export const EMPTY: Chain = new Chain({}, "");
