// Vue's `reactive(object)` is a proxy that makes each read a dependency of the running effect. Checks must add none.
import { switches } from "./settings.js";
import { hide, isObject, orUndefined, parentOf } from "./values.js";

type Untracked = (callback: () => void) => void;

let inUse = false;
let vueUntracked: Untracked | undefined;
/** The proxies that `borrowUntracked` was tried on in vain, such as shallow ones. */
const tried = new WeakSet<object>();

export const isVueInUse = (): boolean => inUse;

/** What one of Vue's proxies stands for, which may be another proxy, as with `readonly(reactive(object))`. */
function behind(value: unknown): object | undefined {
  try {
    // Vue does not track this read.
    const inner = (value as { __v_raw?: unknown } | undefined)?.__v_raw;
    return isObject(inner) && inner !== value && parentOf(inner) === parentOf(value as object) ? inner : undefined;
  } catch {
    // Some proxies throw on a key that they do not know. Vue's do not.
    return undefined;
  }
}

/** The plain object behind Vue's proxies, or else the value itself. */
export function targetOf<T>(value: T): T {
  const inner = behind(value);
  return inner ? targetOf(inner as T) : value;
}

/**
 * What a check should read in place of `value`, inside `untracked`.
 *
 * That is the proxy itself if Vue's tracking can be paused. The target is only second best: its arrays may hold proxies,
 * which are tracked all the same, and which differ from the targets in its other fields.
 */
export function readable<T>(value: T): T {
  const inner = behind(value);
  if (!inner) return value;
  // Through a read-only view of a proxy, an object's items are not identical with themselves.
  if (behind(inner)) return readable(inner as T);
  if (!inUse) inUse = switches.untracked = switches.indirect = true;
  if (!vueUntracked && !tried.has(value as object)) {
    tried.add(value as object);
    vueUntracked = orUndefined(() => borrowUntracked(value as object, inner));
  }
  return vueUntracked ? value : (inner as T);
}

/** Runs `callback`, which must not throw, with Vue's tracking paused if a way to do that has been found. */
export function withoutVueTracking(callback: () => void): void {
  if (vueUntracked) vueUntracked(callback);
  else callback();
}

/**
 * The runtime cannot import Vue, but any deep proxy leads to its `pauseTracking`: the `push` of a reactive array pauses
 * tracking, and then calls the `push` of whatever `this` it was given.
 */
function borrowUntracked(proxy: object, target: object): Untracked | undefined {
  const key = Symbol();
  hide(target, key, []);
  try {
    const { push } = (proxy as Record<symbol, unknown[]>)[key]!;
    const run: Untracked = (callback) => void push.call({ push: callback });
    let works = false;
    run(() => (works = true));
    return works ? run : undefined;
  } finally {
    Reflect.deleteProperty(target, key);
  }
}
