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

/** Node, Chai and Vitest give such an error one name, and Jest and Playwright give it a `matcherResult`. */
function isAssertion(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  return "matcherResult" in error || ("name" in error && error.name === "AssertionError");
}

/**
 * Runs a schedule, and fails with its first violation, even one that the code catches. The calls may throw, or refuse
 * their input with a rule. `inner` names a rule for input, as `"member: rule"`, that the code under test must itself meet.
 * It also fails if one of its assertions does, or if it uses a helper wrongly.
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
  let failed: unknown;
  try {
    await schedule();
  } catch (error) {
    // To throw is one way to refuse.
    if (stage.misuses.includes(error as Error) || (isAssertion(error) && !stage.refusals.has(error))) failed = error;
  }
  // A pause throws only violations, and those that count are in `broken`.
  await pause().catch(() => {});
  intercept(undefined);
  current.stage = emptyStage();
  if (broken[0] ?? failed) throw broken[0] ?? failed;
}
