import { intercept } from "../generated.js";
import { type ViolationError, configure } from "../index.js";
import { isAsyncFunction } from "./gate.js";
import { type Stage, current, emptyStage } from "./stage.js";
import { pause } from "./steps.js";

type Raised = Pick<ViolationError, "kind" | "when" | "member" | "target">;

/** An object may be invalid while other calls are under way, as it is under a lock, unless a synchronous member sees it. */
function mayPass({ gates, started, phase }: Stage, { kind, when, member, target }: Raised): boolean {
  if (kind !== "invariant") return false;
  if (when === "entry" && phase === "test" && !isAsyncFunction(Reflect.get(target as object, member))) return false;
  return started > Number(phase === "pause") || gates.some(({ held }) => held.size > 0);
}

/**
 * Runs a schedule, and fails with its first violation, even one that the code catches. The calls may throw, or refuse
 * their input with a rule. `inner` names a rule for input, as `"member: rule"`, that the code under test must itself meet.
 */
export async function race(schedule: () => unknown, inner = ""): Promise<void> {
  const stage = (current.stage = emptyStage());
  const broken: ViolationError[] = [];
  // The handler is set for one violation at a time. One that stayed would hear of an invalid object only once.
  configure({ onViolation: undefined });
  intercept((raised) => {
    const passes = mayPass(stage, raised);
    configure({
      onViolation(error) {
        configure({ onViolation: undefined });
        if (passes) return;
        const isInput = error.kind === "precondition" || error.kind === "arguments";
        if (!isInput || `${error.member}: ${error.validator}` === inner) broken.push(error);
        throw error;
      },
    });
  });
  try {
    await schedule();
    await pause();
  } catch {
    // To throw is one way to refuse.
  } finally {
    intercept(undefined);
    current.stage = emptyStage();
  }
  if (broken[0]) throw broken[0];
}
