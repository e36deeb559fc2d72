// What a reproduction in bugs.json may call, and how its end is told. The timers are real.
import { setTimeout as sleep } from "node:timers/promises";

const isViolation = (error) => error?.name === "ViolationError";

/** A task that answers after some milliseconds. */
export const slow = (delay) => () => sleep(delay, 1);

/** A task that rejects after some milliseconds. */
export const failing = (delay) => () => sleep(delay).then(() => Promise.reject(new Error("The task failed.")));

/** Waits for calls that may rightly reject, and throws only a violation. */
export async function settle(...calls) {
  const failure = (await Promise.allSettled(calls)).find(({ reason }) => isViolation(reason));
  if (failure) throw failure.reason;
}

/** Prints how a reproduction broke its contract, if it did, and ends the process, which a pool would keep alive. */
export async function report(reproduction) {
  process.once("beforeExit", () => {
    console.log("A call never settles");
    process.exit(0);
  });
  try {
    await reproduction();
  } catch (error) {
    if (!isViolation(error) || error.kind === "precondition") throw error;
    console.log(error.message.split("\n")[0]);
  }
  process.exit(0);
}
