// For the programs that `validated-by explore` prints. It has no state, so any copy of the runtime may serve.
import { contractExport } from "./base/protocol.js";
import type { Rule } from "./rules/rule.js";
import type { TypeRules } from "./rules/type-rules.js";

/** The contract of the type that a module exports as `name`, if it was built with checks. */
export function contractIn(module: object, name: string): TypeRules<Rule> | undefined {
  const holder = (module as Record<string, (() => { type?: TypeRules<Rule> }) | undefined>)[contractExport(name)];
  return holder?.().type;
}

/** The rules of some types, and of the types that those name. */
export function rulesOfTypes(types: TypeRules<Rule>[]): Rule[] {
  const all = new Set(types);
  for (const { rules } of all)
    for (const named of rules.map((rule) => rule.namedType())) if (typeof named === "object") all.add(named);
  return [...all].flatMap(({ rules }) => rules);
}

/** Runs the preconditions and argument rules that `rules` has for a method. */
export function checkInput(rules: Rule[], self: unknown, key: string, args: unknown[], top: Function): void {
  for (const rule of rules)
    if (rule.spec.kind !== "postcondition" && rule.guards(key, "value", false))
      rule.run(self, args)?.raise(self, key, args, "entry", undefined, top);
}

/** A copy of `members` whose methods hold their callers to the interface that `module` exports as `name`. */
export function stub<Members>(module: object, name: string, members: Members): Members {
  const type = contractIn(module, name);
  if (!type) throw new TypeError(`The module has no contract for ${name}. Export that type, and turn checks on.`);
  const rules = rulesOfTypes([type]);
  const self = { ...members } as Record<string, unknown>;
  for (const [key, method] of Object.entries(self))
    if (typeof method === "function")
      self[key] = function checked(this: unknown, ...args: unknown[]): unknown {
        checkInput(rules, self, key, args, checked);
        return Reflect.apply(method, this, args);
      };
  return self as Members;
}
