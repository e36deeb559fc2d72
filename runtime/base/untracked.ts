import { settings, switches } from "./settings.js";
import { withoutVueTracking } from "./vue.js";

/** Runs `action` so that no reactive library takes its reads for dependencies of the effect that is running. */
export function untracked<T>(action: () => T): T {
  if (!switches.untracked) return action();
  let ending: { value: T } | { error: unknown } | undefined;
  // An error is carried past the libraries, since one that went through them could leave their tracking off.
  const run = (): void => {
    try {
      ending = { value: action() };
    } catch (error) {
      ending = { error };
    }
  };
  const { untracked: configured } = settings;
  if (configured) configured(() => withoutVueTracking(run));
  else withoutVueTracking(run);

  if (!ending) throw new TypeError("validated-by: the function given as `untracked` did not call its callback.");
  if ("error" in ending) throw ending.error;
  return ending.value;
}
