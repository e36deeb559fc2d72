// Whether another call on an object ran while an async call was suspended. A postcondition on `this` then says nothing.

interface Counter {
  /** How often a call on the object has started or gone on. */
  calls: number;
  /** The open watches of calls that do not tell us when they go on. */
  silent: number;
}

/** Only objects that have had a watch have one. */
const counters = new WeakMap<object, Counter>();

/** A call that starts another for ever would otherwise hand on ever more watches. */
const DEEPEST = 32;

/** One async call's view of the calls on its object. Those that it starts, however indirectly, are part of it. */
export class Watch {
  private readonly counter: Counter;
  /** What `counter.calls` is, if every call since the start has been part of this one. */
  private expected: number;

  /** A call `isSilent` if it goes on without telling us, as in the callbacks of a promise. */
  constructor(
    target: object,
    private readonly isSilent: boolean,
  ) {
    this.counter = counters.get(target) ?? counters.set(target, { calls: 0, silent: 0 }).get(target)!;
    this.expected = this.counter.silent > 0 ? -1 : this.counter.calls;
    if (isSilent) this.counter.silent++;
  }

  /** Gives whether another call came between. */
  end(): boolean {
    if (this.isSilent) this.counter.silent--;
    return this.expected !== this.counter.calls;
  }

  /** The next call to be counted is part of this one. */
  expect(counter: Counter): void {
    if (counter === this.counter && this.expected === counter.calls) this.expected++;
  }
}

export type Watches = readonly Watch[];

/** `watches` are those of the async calls that the running code is part of. */
export const current: { watches: Watches } = { watches: [] };

export const withWatches = (watches: Watches, more: Watches): Watches =>
  [...new Set([...watches, ...more])].slice(-DEEPEST);

/** Notes that a call on an object starts or goes on. It is part of what `outer` watches, and of what `current` holds. */
export function countCall(target: object, outer?: Watch): void {
  const counter = counters.get(target);
  if (!counter) return;
  for (const watch of current.watches) watch.expect(counter);
  outer?.expect(counter);
  counter.calls++;
}
