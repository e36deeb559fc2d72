// The simulated clock. Its timers come from a library. `Date`, `Intl` and `performance` stay the platform's own, and
// only ask this clock for the time, since the library's copies of them differ in ways that correct code can see.
import FakeTimers from "@sinonjs/fake-timers";
import { LONGEST_DELAY, START_TIME } from "../program/program.js";

export type Clock = FakeTimers.Clock;

/** What the code has done with the clock. */
export interface ClockUse {
  /** It has read the time or set a timer, and it has read `performance.now()`. */
  usedClock: boolean;
  usedUptime: boolean;
  /** It has made a date, so the time zone could matter. */
  usesDates: boolean;
}

export function installClock(use: ClockUse): Clock {
  const toNotFake = ["nextTick", "queueMicrotask", "Date", "Intl", "performance"] as const;
  const clock = FakeTimers.install({ now: START_TIME, toNotFake: [...toNotFake] });
  let { now } = clock;
  Object.defineProperty(clock, "now", {
    get: () => ((use.usedClock = true), now),
    set(time: number) {
      now = time;
    },
  });
  completeTimers(clock);
  redirectDate(clock, use);
  redirectIntl(clock);
  performance.now = () => ((use.usedUptime = true), clock.now - START_TIME);
  Object.defineProperty(performance, "timeOrigin", { value: START_TIME, configurable: true });
  AbortSignal.timeout = (ms) => {
    const controller = new AbortController();
    setTimeout(
      () => controller.abort(new DOMException("The operation was aborted due to timeout", "TimeoutError")),
      ms,
    );
    return controller.signal;
  };
  return clock;
}

/** Gives the library's timers what Node's have besides. */
function completeTimers(clock: Clock): void {
  const timers = clock as unknown as Record<string, (...args: unknown[]) => object>;
  for (const kind of ["Timeout", "Interval", "Immediate"]) {
    const set = timers[`set${kind}`]!;
    timers[`set${kind}`] = (callback, ...rest) => {
      if (typeof callback !== "function") throw new TypeError('The "callback" argument must be of type function');
      const delay = Number(rest[0]);
      if (kind !== "Immediate") rest[0] = delay >= 1 && delay <= LONGEST_DELAY ? delay : 1;
      const handle: object = set((...args: unknown[]) => callback.apply(handle, args), ...rest);
      const close = (): object => (timers[`clear${kind}`]!(handle), handle);
      return Object.assign(handle, kind !== "Immediate" && { close }, { [Symbol.dispose]: close });
    };
  }
}

function redirectDate(clock: Clock, use: ClockUse): void {
  const Real = Date;
  const Simulated: DateConstructor = new Proxy(Real, {
    construct(_, args, type) {
      use.usesDates = true;
      return Reflect.construct(Real, args.length > 0 ? args : [clock.now], type === Simulated ? Real : type);
    },
    apply: () => new Simulated().toString(),
  });
  Real.now = () => clock.now;
  globalThis.Date = Real.prototype.constructor = Simulated;
}

/** A formatter that is given no date formats the present. */
function redirectIntl(clock: Clock): void {
  const { prototype } = Intl.DateTimeFormat;
  const { formatToParts } = prototype;
  const format = Object.getOwnPropertyDescriptor(prototype, "format")!.get!;
  prototype.formatToParts = function (date = clock.now) {
    return formatToParts.call(this, date);
  };
  Object.defineProperty(prototype, "format", {
    get() {
      const bound = format.call(this);
      return (date = clock.now) => bound(date);
    },
  });
}
