// The runtime checks an object only around calls on it. A call may also break another object, by writing to its fields
// or to something that the two share. So after each step, objects are validated from outside: that is a _sweep_.
import type { Hop } from "../program/program.js";
import type { Violation } from "../program/trace.js";
import { type Route, isObject, reachFrom } from "./objects.js";
import { standingOf } from "./runtime.js";

type Standing = NonNullable<ReturnType<typeof standingOf>>;

/** The most objects that one sweep looks at, in a search and in a replay. */
const [MOST_QUICK, MOST_THOROUGH] = [300, 5000];

export class Sweeper {
  /** The objects that may be invalid by right, until they are next seen to be valid, each with the step that made it so. */
  readonly #excused = new WeakMap<object, number>();
  #step = 0;
  /** Some result has been seen to hold an object with invariants. Until then, a quick sweep does not look inside. */
  #looksInside = false;
  /** The objects that a sweep has met, where it matters whether one is new. */
  readonly #met = new WeakSet<object>();
  /** The objects on which an exempt member has been called. What that left to do later is exempt too. */
  readonly #closing = new WeakSet<object>();
  /** By prototype. */
  readonly #standings = new WeakMap<object, Standing | undefined>();

  /** `test` validates an object, and gives the violation if there is one. */
  constructor(private readonly test: (object: object) => Violation | undefined) {}

  excuse(object: object): void {
    if (!this.#excused.has(object)) this.#excused.set(object, this.#step);
  }

  /** Whether an object was invalid by right before the present step began. */
  wasExcused(object: object): boolean {
    return (this.#excused.get(object) ?? Infinity) < this.#step;
  }

  /** To be called before each step. */
  nextStep(): void {
    this.#step++;
  }

  /**
   * Validates what the steps in `touched` gave, and gives the first violation for which the step is to blame. `checked`
   * is an object that the runtime has just checked itself.
   *
   * A quick sweep need only notice most breaks, since the runtime notices the rest at the next call. A run that fails is
   * replayed with thorough sweeps, which cover every result and so tell the very step.
   */
  quickly(results: Map<number, unknown>, touched: number[], checked: unknown): Violation | undefined {
    if (this.#looksInside) return this.#sweep(results, touched, [], MOST_QUICK);
    for (const step of touched) {
      const object = results.get(step);
      const standing = isObject(object) ? this.#standingOf(object) : undefined;
      if (!standing || (object === checked && !mayBeInvalid(standing))) continue;
      const violation = this.#examine(object as object, standing, false);
      if (violation) return { ...violation, place: { step, path: [], reached: true } };
    }
    return undefined;
  }

  thoroughly(results: Map<number, unknown>, touched: number[], inReplay: boolean): Violation | undefined {
    return this.#sweep(results, touched, results.keys(), inReplay ? MOST_THOROUGH : MOST_QUICK);
  }

  #sweep(
    results: Map<number, unknown>,
    touched: number[],
    others: Iterable<number>,
    most: number,
  ): Violation | undefined {
    const routes = new Map<object, Route>();
    const extend = (steps: Iterable<number>): number => {
      const before = routes.size;
      for (const step of steps) {
        const object = results.get(step);
        if (isObject(object) && !routes.has(object)) routes.set(object, { step });
      }
      reachFrom(routes, before + most, before);
      return routes.size;
    };
    let reachable = extend(touched);
    extend(others);

    for (const [object, route] of routes) {
      const [standing, reached] = [this.#standingOf(object), reachable-- > 0];
      if (!standing) continue;
      this.#looksInside ||= "holder" in route;
      if (touched.length === 0 && this.#closing.has(object)) this.excuse(object);
      const violation = this.#examine(object, standing, "holder" in route);
      if (violation) return { ...violation, place: { ...placeOf(object, routes), reached } };
    }
    return undefined;
  }

  #examine(object: object, standing: Standing, isHeld: boolean): Violation | undefined {
    const isNew = mayBeInvalid(standing) && !this.#met.has(object);
    if (isNew) this.#met.add(object);
    const violation = this.test(object);
    if (!violation) return void this.#excused.delete(object);
    // An object that the user's code made may have been closed before any sweep met it.
    const wasNeverValid = isNew && (standing.mayStartInvalid || isHeld);
    const hasUnwatchedMember = standing.exemptMembers.some((key) => Object.hasOwn(object, key));
    if (wasNeverValid || hasUnwatchedMember || standing.isBusy(object)) this.excuse(object);
    return this.#excused.has(object) ? undefined : violation;
  }

  #standingOf(object: object): Standing | undefined {
    const prototype = prototypeOf(object);
    if (!prototype) return undefined;
    if (!this.#standings.has(prototype)) {
      const standing = standingOf(object);
      this.#standings.set(prototype, standing);
      for (const key of standing?.exemptMembers ?? []) this.#watch(prototype, key);
    }
    return this.#standings.get(prototype);
  }

  /** Makes a member that may leave its object invalid, such as an `@unvalidated` `close()`, excuse that object. */
  #watch(prototype: object, key: PropertyKey): void {
    let owner: object | null = prototype;
    while (owner && !Object.hasOwn(owner, key)) owner = prototypeOf(owner);
    const property = owner && Object.getOwnPropertyDescriptor(owner, key);
    const slot = property?.set ? "set" : "value";
    if (typeof property?.[slot] !== "function" || key === "constructor" || watched.has(property[slot])) return;
    const watcher = new Proxy(property[slot] as Function, {
      apply: (member, self, args) => {
        if (isObject(self)) {
          this.excuse(self);
          this.#closing.add(self);
        }
        return Reflect.apply(member, self, args);
      },
    });
    watched.add(watcher);
    Reflect.defineProperty(owner!, key, { ...property, [slot]: watcher });
  }
}

const watched = new WeakSet<Function>();

const mayBeInvalid = ({ mayStartInvalid, exemptMembers }: Standing): boolean =>
  mayStartInvalid || exemptMembers.length > 0;

function prototypeOf(object: object): object | null {
  try {
    return Object.getPrototypeOf(object);
  } catch {
    // It is a proxy that has been revoked.
    return null;
  }
}

function placeOf(object: object, routes: Map<object, Route>): { step: number; path: Hop[] } {
  const path: Hop[] = [];
  let route = routes.get(object)!;
  for (; "holder" in route; route = routes.get(route.holder)!) path.unshift(route.hop);
  return { step: route.step, path };
}
