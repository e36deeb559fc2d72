// The contracts of tagged types in a child process: testing values against them, and keeping stubs to them.
import type { Saved } from "../../../runtime/base/protocol.js";
import type { Rule } from "../../../runtime/rules/rule.js";
import { checkInput, contractIn, rulesOfTypes } from "../../../runtime/stub.js";
import { hiddenName } from "../subject/contracts.js";
import type { Contract } from "../subject/model.js";
import type { Contracts } from "../values/contracts.js";
import { isObject } from "./objects.js";
import { ViolationError } from "./runtime.js";

const stubs = new WeakSet<object>();
/** Those that have been called by something other than their own rules. */
const used = new WeakSet<object>();

/** Whether a value is an object of the explorer's that is held to a contract. */
export const isStub = (value: unknown): boolean => isObject(value) && stubs.has(value);

/** Whether a rule reads the state of a stub, which has stayed the same through calls that might have changed it. */
export const isStale = (stub: unknown, rule: string): boolean => used.has(stub as object) && /\bthis\b/.test(rule);

/** `exports` has the value of each of the subject's exports. */
export function loadContracts(contracts: Contract[], exports: unknown[]): Contracts {
  const types = contracts.map(({ module, name, exported }) =>
    contractIn((exports[module] ?? {}) as object, exported ?? hiddenName(name)),
  );
  const rules = types.map((type) => rulesOfTypes(type ? [type] : []));
  const tests = contracts.map(({ answer }, index): ((value: any) => unknown) | undefined => {
    const posts = rules[index]!.filter(({ spec }) => spec.kind === "postcondition" && !spec.onThrow);
    const breaks = (rule: Rule, self: unknown, result: unknown): unknown => rule.after(enter(rule, self, []), result);
    if (answer) {
      const own = posts.filter(({ spec }) => spec.member === answer.member && answer.posts.includes(spec.text));
      return (value) => own.some((rule) => breaks(rule, {}, value));
    }
    // A stub has a field in place of a getter.
    const getters = posts.filter(({ spec }) => spec.slot === "get");
    const invariants = types[index]?.forValue(true);
    return (value) => invariants?.(value) ?? getters.some((rule) => breaks(rule, value, value[rule.spec.member!]));
  });
  return {
    isLoaded: (index) => !!types[index],
    allows(index, value) {
      try {
        return !tests[index]!(value);
      } catch {
        // A rule that cannot run allows nothing, and the report then says that no value met it.
        return false;
      }
    },
    hold(indexes, object) {
      const all = indexes.flatMap((index) => (contracts[index]!.answer ? [] : rules[index]!));
      holdTo([...new Set(all)], object as Record<string, unknown>);
    },
  };
}

const enter = (rule: Rule, self: unknown, args: unknown[]): Saved => rule.run(self, args) as unknown as Saved;

function holdTo(rules: Rule[], self: Record<string, unknown>): void {
  if (!rules.some(({ spec }) => spec.kind !== "invariant")) return;
  stubs.add(self);
  let entering = 0;
  for (const [key, method] of Object.entries(self)) {
    if (typeof method !== "function") continue;
    const own = rules.filter((rule) => {
      const { across } = rule.spec;
      return across ? across === true || across.includes(key) : rule.guards(key, "value", false);
    });
    const posts = own.filter(({ spec }) => spec.kind === "postcondition");
    self[key] = function checked(this: unknown, ...args: unknown[]): unknown {
      entering++;
      try {
        checkInput(own, self, key, args, checked);
      } finally {
        entering--;
      }
      if (entering === 0) used.add(self);
      const saved = posts.map((rule) => enter(rule, self, args));
      const judge = (threw: boolean, value: unknown): void => {
        for (const [index, rule] of posts.entries())
          if (!!rule.spec.onThrow === threw && !(value instanceof ViolationError))
            rule.after(saved[index]!, value)?.raise(self, key, args, threw ? "throw" : "exit");
      };
      let result: unknown;
      try {
        result = Reflect.apply(method, this, args);
      } catch (error) {
        judge(true, error);
        throw error;
      }
      if (!(result instanceof Promise)) judge(false, result);
      // The caller gets the promise itself, as in the printed program. The runner has seen any violation by its raising.
      else result.then(judge.bind(undefined, false), judge.bind(undefined, true)).catch(() => {});
      return result;
    };
  }
}
