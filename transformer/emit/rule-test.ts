// Writes the `test` method of one rule. Inside it, `this` is the runtime's RulePlan and the object is a parameter.
import { arityOf, declaredFunction, seesCall, seesThis } from "../plan/arity.js";
import { mayCall } from "../plan/may-call.js";
import type { RulePlan } from "../plan/plan.js";
import { type Node, unwrap } from "../source/tree.js";
import { partsOfCondition, print } from "./expression.js";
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
  const { check } = rule;
  const invariant = rule.kind === "invariant";
  const before = options.follows ? ` this.before?.test(${self}, ${call})` : "";
  // A proxy, or an object made without its constructor, has no private members to check.
  const brands = [...check.brands, ...(options.field?.startsWith(".#") ? [options.field.slice(1)] : [])];
  const detached = !invariant && check.references.some(({ to }) => to === "this");
  const skips = [
    !invariant && "this.gate.quiet === true",
    options.waits && "this.waiting === true && !this.ready()",
    detached && `${self} == null`,
    ...[...new Set(brands)].map((name) => `!(${name} in ${self})`),
  ].filter(Boolean);
  const { setUp, run } =
    check.form === "condition"
      ? { setUp: "", run: writeCondition(rule, options, writer) }
      : writeValidator(rule, options, writer);

  return join(
    `test(${[self, ...(invariant ? [call] : options.inputs)].join(", ")}) {`,
    skips.length > 0 && `if (${skips.join(" || ")}) return${before};`,
    setUp,
    before && `const ${earlier} =${before}; if (${earlier} !== void 0) return ${earlier};`,
    options.field && `const ${value} = ${self}${options.field};`,
    rule.optional && `if (${value} === void 0) return;`,
    run,
    "}",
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
  const code = print(check, root, writer);
  const isPath =
    root.type === "MemberExpression" && check.form !== "made" && !check.references.some(({ node }) => node === root);
  const owner = isPath ? print(check, root.object, writer) : undefined;
  const onClass = rule.kind === "invariant" && !rule.field;
  const declared = declaredFunction(check);
  const direct = check.form === "own" || !!declared;
  const callee = direct ? code : validator;
  const curious = seesCall(rule) !== "no";

  const invoke = (list: string): string => {
    if (check.form === "own" && !check.method) return `this.callOwn(${code}, ${owner}, ${self}, ${list})`;
    return `${callee}.apply(${onClass ? owner : constructs ? `this.scoped ? ${self} : void 0` : self}, ${list})`;
  };
  const invokeWith = (values: string): string => {
    if (declared && !seesThis(declared)) return `${callee}(${values})`;
    return (direct ? "" : `${callee} === this.simple ? ${callee}(${values}) : `) + invoke(`[${values}]`);
  };
  const [all, ...each] = inputs;
  const subjects = [...(check.method ? [] : [self]), ...(curious ? [call] : [])].join(", ");
  let invocation: string;
  if (onClass) invocation = owner && !check.method ? invokeWith(subjects) : `${callee}(${subjects})`;
  else if (rule.field || rule.parameter !== undefined) invocation = invokeWith(value);
  else
    invocation =
      (arityOf(check) === undefined ? `${all} !== void 0 ? ${invoke(all!)} : ` : "") + invokeWith(each.join(", "));

  const ask = curious && `if (${direct ? "" : "this.curious === true && "}${call} === void 0) return this.question;`;
  // A name that is not `direct` is read and compared at each check: its module may have given it a new value.
  const learn = join(`${validator} = this.use(${validator});`, ask);
  return {
    setUp: direct
      ? join(ask)
      : check.form === "name"
        ? `let ${validator} = ${code}; if (${validator} !== this.simple) { ${learn} }`
        : join(`const ${validator} = this.adapted ?? this.use(this.value());`, ask),
    run: join(
      `let ${result}; try { ${result} = ${invocation}; } catch (${error}) { return this.threw(${error}, ${self}); }`,
      `if (${result} !== true && ${result} !== void 0) return this.judge(${result}, ${self});`,
    ),
  };
}

function writeCondition({ kind, check }: RulePlan, { data }: TestOptions, writer: Writer): string {
  const { names } = writer;
  const { self, result, error } = localsOf(writer);
  const kept = new Map(partsOfCondition(check).map((node, index) => [node, names.local(`part${index + 1}`)]));
  const olds = check.olds.map((node, index): [Node, string] => [node, names.local(`old${index + 1}`)]);
  const replaced = new Map(olds.map(([node, name]) => [node, `this.past(${name})`]));
  const values = `[${[...kept.values()].join(", ")}]`;

  /** Evaluates a node into a variable, with checks off if it could run any. */
  const evaluate = (name: string, node: Node, code: string, onError: string): string => {
    const guarded = `try { ${name} = (${code}); } catch (${error}) { ${onError}; }`;
    return mayCall(node, check, data)
      ? `this.gate.quiet = true; ${guarded} finally { this.gate.quiet = false; }`
      : guarded;
  };

  const { node: root } = check.expression;
  const evaluation = join(
    `let ${[result, ...[...kept.values()].map((name) => `${name} = this.unset`)].join(", ")};`,
    evaluate(
      result,
      root,
      print(check, root, writer, { kept, replaced }),
      `return this.threw(${error}, ${self}, ${values})`,
    ),
    `if (!${result}) return this.judge(${result}, ${self}, ${values});`,
  );
  if (kind !== "postcondition") return evaluation;
  const captures = olds.map(([node, name]) => {
    const argument = (node as Node & { arguments: Node[] }).arguments[0]!;
    return `let ${name}; ${evaluate(name, argument, print(check, argument, writer), `${name} = this.lost(${error})`)}`;
  });
  return join(...captures, `return (result) => { ${evaluation} };`);
}
