import { type World, idle, realPause, realTime } from "./world.js";

/** The most timers that one step may fire. An interval that is never cleared would go on for ever. */
const MOST_TIMERS = 100;

export type Settled = { waited: number | undefined } & ({ value: unknown } | { error: unknown } | { pending: true });

/**
 * Awaits a promise, and moves the clock on whenever nothing else can happen. `patience` is the real time, in
 * milliseconds, to wait for what no simulated clock can hurry, such as reading a file.
 */
export async function settle(promise: PromiseLike<unknown>, world: World, patience: number): Promise<Settled> {
  const { clock } = world;
  let end: { value: unknown } | { error: unknown } | undefined;
  Promise.resolve(promise).then(
    (value) => (end = { value }),
    (error: unknown) => (end = { error }),
  );
  // Most settle within a few turns, which cost far less than a turn of the event loop.
  for (let turn = 0; !end && turn < 20; turn++) await undefined;
  if (!end) await idle();

  let waited: number | undefined;
  const until = end ? 0 : realTime() + patience;
  for (let fired = 0; !end;) {
    if (clock.countTimers() > 0 && fired++ < MOST_TIMERS) {
      const before = clock.now;
      fireNext(clock);
      waited = (waited ?? 0) + clock.now - before;
      await idle();
    } else if (realTime() < until) {
      await realPause(1);
      if (end) world.waitedForReal = true;
    } else return { pending: true, waited };
  }
  return { ...end, waited };
}

/** Lets `ms` pass on the simulated clock, or as much of it as `MOST_TIMERS` allows. */
export async function passTime(ms: number, { clock }: World): Promise<{ waited: number; firedTimer: boolean }> {
  await idle();
  if (ms === 0 && clock.countTimers() === 0) return { waited: 0, firedTimer: false };
  const start = clock.now;
  let [over, fired] = [false, 0];
  const end = clock.setTimeout(() => (over = true), ms);
  for (; !over && fired < MOST_TIMERS; fired++) {
    fireNext(clock);
    await idle();
  }
  clock.clearTimeout(end);
  return { waited: clock.now - start, firedTimer: fired > Number(over) };
}

/** Lets time pass up to the next timer, and fires all that are due then. */
export async function passToTimer({ clock }: World): Promise<{ waited: number; firedTimer: boolean }> {
  await idle();
  const [start, firedTimer] = [clock.now, clock.countTimers() > 0];
  fireNext(clock);
  await idle();
  fire(() => clock.tick(0));
  await idle();
  return { waited: clock.now - start, firedTimer };
}

const fireNext = (clock: World["clock"]): void => fire(() => clock.next());

function fire(timers: () => unknown): void {
  try {
    timers();
  } catch {
    // An ordinary throw is no finding, and a violation has been recorded before it is thrown.
  }
}
