// Writes the `test` method of one rule. Inside it, `this` is the runtime's `Rule` and the object is a parameter.
import type { Check, RulePlan } from "../plan/plan.js";
import { type Node, holderOf, keyName, unwrap } from "../source/tree.js";
import { writeCondition, writeOldValues } from "./condition.js";
import { print } from "./expression.js";
import { isBuiltIn } from "./inputs.js";
import { join } from "./text.js";
import type { Writer } from "./writer.js";

export interface TestOptions {
  /** Its parameters after the object. */
  inputs: string[];
  /** The code of the key of the field that it guards, with its dot or brackets. */
  field: string | undefined;
  /** An invariant may come before it. */
  follows: boolean;
  /** It has `needs`. */
  waits: boolean;
  /** It guards a constructor's arguments, so its object is the class. */
  constructs: boolean;
  /** The names that the object is known to hold as plain data. */
  data: Set<string>;
}

const localsOf = ({ names }: Writer) => ({
  self: names.local("self"),
  call: names.local("call"),
  result: names.local("result"),
  error: names.local("error"),
  value: names.local("value"),
  earlier: names.local("earlier"),
  validator: names.local("validator"),
});

export function writeTest(rule: RulePlan, options: TestOptions, writer: Writer): string {
  const { self, call, value, earlier } = localsOf(writer);
  const { kind, check } = rule;
  const { inputs, field, data } = options;
  const isInvariant = kind === "invariant";
  const readsThis = check.references.some(({ to }) => to === "this");
  const parameters = [self, ...(isInvariant ? [call] : inputs)].join(", ");
  const before = options.follows ? ` this.before?.test(${self}, ${call})` : "";
  // A proxy, or an object made without its constructor, has no private members to check.
  const brands = [...check.brands, ...(field?.startsWith(".#") ? [field.slice(1)] : [])];
  const skips = [
    options.waits && "this.waiting === true && !this.ready()",
    !isInvariant && readsThis && `${self} == null`,
    ...[...new Set(brands)].map((name) => `!(${name} in ${self})`),
  ].filter(Boolean);

  // The caller of an invariant sees to it that checks are on and that reads are not tracked. Other rules do it here.
  const isOnFunction = kind === "arguments" && rule.parameter === undefined;
  const read = [
    ...(readsThis || (check.form !== "condition" && !isBuiltIn(check)) ? [self] : []),
    ...inputs.slice(isOnFunction ? 1 : 0).filter((name) => looksInside(check, name)),
  ];
  const head = join(
    `test(${parameters}) {`,
    !isInvariant && detour("test", read, parameters, writer),
    skips.length > 0 && `if (${skips.join(" || ")}) return${kind === "postcondition" ? " this.skipped()" : before};`,
  );

  if (kind === "postcondition") {
    const { code, names } = writeOldValues(check, data, writer);
    const saved = writer.names.local("saved");
    const kept = [self, ...inputs, ...names].join(", ");
    const outcome = rule.onThrow ? "error" : "result";
    const readsResult = check.references.some(({ to }) => to === outcome);
    const result = readsResult ? outcome : writer.names.local("returned");
    return join(
      head,
      code,
      `return { "its rule": this, ${kept} }; },`,
      `after(${saved}, ${result}) { if (${saved} === void 0) return;`,
      detour("after", readsResult && looksInside(check, result) ? [result] : [], `${saved}, ${result}`, writer),
      `const { ${kept} } = ${saved};`,
      writeCondition(check, data, writer),
      "}",
    );
  }

  const { setUp, run } =
    check.form === "condition"
      ? { setUp: "", run: writeCondition(check, data, writer) }
      : writeValidator(rule, options, writer);
  return join(
    head,
    setUp,
    before && `const ${earlier} =${before}; if (${earlier} !== void 0) return ${earlier};`,
    field && `const ${value} = ${self}${field};`,
    // For a name that may be a type's, only the runtime can tell whether `null` is skipped.
    rule.nullable &&
      !mayBeType(check) &&
      `if (${isOnFunction ? inputs[1] : field || !isInvariant ? value : self} == null) return;`,
    rule.optional && `if (${value} === void 0) return;`,
    rule.filledLater && `if (${value} === void 0 && this.mayBeUnfilled(${self})) return;`,
    run,
    "}",
  );
}

const mayBeType = ({ type, imported }: Check): boolean => !!(type ?? imported);

/** Whether a rule may read the properties of an input. A condition that only compares it, or adds to it, does not. */
function looksInside({ form, references }: Check, name: string): boolean {
  const isOperand = (node: Node): boolean => {
    const holder = holderOf(node);
    return holder?.type === "UnaryExpression" || (holder?.type === "BinaryExpression" && holder.operator !== "in");
  };
  return (
    form !== "condition" || references.some(({ node }) => "name" in node && node.name === name && !isOperand(node))
  );
}

/** The `try` is for proxies that throw on a key that they do not know. */
function detour(method: "test" | "after", read: string[], parameters: string, { names }: Writer): string {
  const target = read.length > 0 ? names.local("vueTarget") : "";
  const find = `let ${target}; try { ${target} = ${read.map((value) => `${value}?.__v_raw`).join(" ?? ")}; } catch {}`;
  return join(
    target && find,
    `if (this.isHindered(${target}) && this.needsDetour()) return this.detour(this.${method}, ${parameters});`,
  );
}

/** `setUp` finds the validator and asks for the call if it is needed, which must be before any other validator runs. */
function writeValidator(
  rule: RulePlan,
  { constructs, inputs }: TestOptions,
  writer: Writer,
): { setUp: string; run: string } {
  const { self, call, result, error, value, validator } = localsOf(writer);
  const { check } = rule;
  const root = unwrap(check.expression.node);
  const form = mayBeType(check) ? "made" : check.form;
  const code = form === "made" ? "" : print(check, root, writer);
  const isPath =
    root.type === "MemberExpression" && form !== "made" && !check.references.some(({ node }) => node === root);
  const holder = isPath ? print(check, root.object, writer) : undefined;
  const isOnClass = rule.kind === "invariant" && !rule.field;
  const isOwn = check.form === "own";
  const callee = isOwn ? code : validator;

  const invoke = (list: string): string => {
    if (isOwn && !check.method) return `this.callOwn(${code}, ${holder}, ${self}, ${list})`;
    return `${callee}.apply(${isOnClass ? holder : constructs ? `this.scoped ? ${self} : void 0` : self}, ${list})`;
  };
  const invokeWith = (values: string): string =>
    (isOwn ? "" : `${callee} === this.direct ? ${callee}(${values}) : `) + invoke(`[${values}]`);

  const [all, ...each] = inputs;
  const takesCall = isOnClass && check.method?.params.length !== 0;
  const subject = isOnClass ? self : rule.field || rule.parameter !== undefined ? value : (each[0] ?? `${all}?.[0]`);
  let invocation: string;
  if (isOnClass) {
    const values = [...(check.method ? [] : [self]), ...(takesCall ? [call] : [])].join(", ");
    invocation = holder && !check.method ? invokeWith(values) : `${callee}(${values})`;
  } else if (subject === value) invocation = invokeWith(value);
  else invocation = (isBuiltIn(check) ? "" : `${all} !== void 0 ? ${invoke(all!)} : `) + invokeWith(each.join(", "));

  const ask = takesCall && `if (${isOwn ? "" : "this.readsCall && "}!${call}) return this.retry;`;
  // A name is read and compared at each check, since its module may have given it a new value.
  const byName = join(
    `let ${validator} = ${code}; if (${validator} !== this.direct) ${validator} = this.use(${validator});`,
    ask,
  );
  const made = join(`const ${validator} = this.adapted ?? this.use(this.value());`, ask);
  const mayParse = isPath && /^(parse|assert)$/.test(keyName(root.property, root.computed) ?? "");
  const passes = `${result} === true || ${result} === void 0${mayParse ? ` || this.isSchema(${holder})` : ""}`;
  return {
    setUp: isOwn ? join(ask) : form === "name" ? byName : made,
    run: join(
      `let ${result}; try { ${result} = ${invocation}; if (${passes}) return; } catch (${error}) { ${result} = this.caught(${error}); }`,
      `return this.judge(${result}, ${self}${isOnClass ? "" : `, void 0, ${subject}`});`,
    ),
  };
}
