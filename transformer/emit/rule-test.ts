// Writes the `test` method of one rule. Inside it, `this` is the runtime's Rule and the object is a parameter.
import type { Check, Rule } from "../plan/plan.js";
import { type FunctionNode, type Node, isFunction, parametersOf, unwrap, walk } from "../source/tree.js";
import { partsOfCondition, print } from "./expression.js";
import { join } from "./text.js";
import type { Writer } from "./writer.js";

export interface TestOptions {
  /** Its extra parameters. */
  inputs: string[];
  /** The code of the key of the field that it guards, with its dot or brackets. */
  field: string | undefined;
  /** An invariant may come before it. */
  follows: boolean;
  /** It has `needs`. */
  waits: boolean;
  /** It guards a constructor's arguments, so its object is the class. */
  constructs: boolean;
}

const localsOf = ({ names }: Writer) => ({
  self: names.local("self"),
  member: names.local("member"),
  args: names.local("args"),
  when: names.local("when"),
  result: names.local("result"),
  error: names.local("error"),
  value: names.local("value"),
  validator: names.local("validator"),
});

export function writeTest(rule: Rule, options: TestOptions, writer: Writer): string {
  const { self, member, args, when, value } = localsOf(writer);
  const { kind, check } = rule;
  const invariant = kind === "invariant";
  const call = `${self}, ${member}, ${args}, ${invariant ? when : kind === "postcondition" ? '"exit"' : '"entry"'}`;
  const earlier = writer.names.local("earlier");
  // A proxy, or an object made without its constructor, has no private members to check.
  const brands = [...check.brands, ...(options.field?.startsWith(".#") ? [options.field.slice(1)] : [])];
  const detached = !invariant && check.references.some(({ to }) => to === "this");
  const skips = [
    !invariant && "this.gate.quiet",
    options.waits && "this.waiting && !this.ready()",
    detached && `${self} == null`,
    ...[...new Set(brands)].map((name) => `!(${name} in ${self})`),
  ].filter(Boolean);

  return join(
    `test(${[self, member, args, ...(invariant ? [when] : options.inputs)].join(", ")}) {`,
    options.follows && `const ${earlier} = this.before?.test(${call}); if (${earlier} !== void 0) return ${earlier};`,
    skips.length > 0 && `if (${skips.join(" || ")}) return;`,
    options.field && `const ${value} = ${self}${options.field};`,
    rule.optional && `if (${value} === void 0) return;`,
    check.form === "condition" ? writeCondition(rule, call, writer) : writeValidator(rule, options, call, writer),
    "}",
  );
}

function writeValidator(rule: Rule, { constructs }: TestOptions, call: string, writer: Writer): string {
  const { self, member, args, when, result, error, value, validator } = localsOf(writer);
  const { check } = rule;
  const root = unwrap(check.expression.node);
  const code = print(check, root, writer);
  const owner =
    root.type === "MemberExpression" && !check.references.some(({ node }) => node === root)
      ? print(check, root.object, writer)
      : undefined;
  const onClass = rule.kind === "invariant" && !rule.field;
  const info = `this.call(${member}, ${args}, ${when})`;
  const list = rule.field || rule.parameter !== undefined ? `[${value}]` : args;
  const known = declaredFunction(check);

  let setUp = "";
  let invocation: string;
  if (check.form === "own" && check.method) {
    if (!onClass) invocation = `${code}.apply(${self}, ${list})`;
    else invocation = `${code}(${parametersOf(check.method).length > 0 ? info : ""})`;
  } else if (check.form === "own") {
    invocation = `this.callOwn(${code}, ${owner}, ${self}, ${onClass ? `[${self}, ${info}]` : list})`;
  } else {
    const callee = known ? code : validator;
    if (!known)
      setUp = `const ${validator} = ${check.form === "name" ? `this.use(${code})` : "this.adapted ?? this.use(this.value())"};`;
    const both = !known ? `${self}, this.bare ? void 0 : ${info}` : takesOne(known) ? self : `${self}, ${info}`;
    if (!onClass) invocation = `${callee}.apply(${constructs ? `this.scoped ? ${self} : void 0` : self}, ${list})`;
    else invocation = owner && check.form === "name" ? `${callee}.apply(${owner}, [${both}])` : `${callee}(${both})`;
  }
  return join(
    setUp,
    `let ${result}; try { ${result} = ${invocation}; } catch (${error}) { return this.threw(${error}, ${call}); }`,
    `if (${result} !== true && ${result} !== void 0) return this.judge(${result}, ${call});`,
  );
}

/** The function that a validator's name stands for, if this file declares it for good. It is called directly. */
function declaredFunction({ form, expression, references: [reference] }: Check): FunctionNode | undefined {
  if (form !== "name" || reference?.to !== "binding" || reference.node !== unwrap(expression.node)) return undefined;
  const { kind, node } = reference.binding;
  const isConstant = kind === "const" && node.type === "VariableDeclarator" && node.id.type === "Identifier";
  const value = isConstant && node.init ? unwrap(node.init) : kind === "function" ? node : undefined;
  return value && isFunction(value) ? value : undefined;
}

function takesOne(validator: FunctionNode): boolean {
  const parameters = parametersOf(validator);
  let readsAll = false;
  walk(validator, (node) => void (readsAll ||= node.type === "Identifier" && node.name === "arguments"));
  return parameters.length <= 1 && parameters[0]?.type !== "RestElement" && !readsAll;
}

function writeCondition({ kind, check }: Rule, call: string, writer: Writer): string {
  const { names } = writer;
  const { result, error } = localsOf(writer);
  const kept = new Map(partsOfCondition(check).map((node, index) => [node, names.local(`part${index + 1}`)]));
  const olds = check.olds.map((node, index): [Node, string] => [node, names.local(`old${index + 1}`)]);
  const code = print(check, check.expression.node, writer, {
    kept,
    replaced: new Map(olds.map(([node, name]) => [node, `${name}()`])),
  });
  const values = `[${[...kept.values()].join(", ")}]`;
  const quiet = mayCall(check.expression.node);

  const evaluation = join(
    `let ${[result, ...[...kept.values()].map((name) => `${name} = this.unset`)].join(", ")};`,
    quiet && "this.gate.quiet = true;",
    `try { ${result} = (${code}); } catch (${error}) { return this.threw(${error}, ${call}, ${values}); }`,
    quiet && "finally { this.gate.quiet = false; }",
    `if (!${result}) return this.judge(${result}, ${call}, ${values});`,
  );
  if (kind !== "postcondition") return evaluation;
  const captures = olds.map(([node, name]) => {
    const [argument] = (node as Node & { arguments: Node[] }).arguments;
    return `const ${name} = this.old(() => (${print(check, argument!, writer)}));`;
  });
  return join(...captures, `return (result) => { ${evaluation} };`);
}

/** Whether an expression can run code that has checks: through a call, or through a getter. */
function mayCall(expression: Node): boolean {
  let found = false;
  walk(expression, (node) => {
    const isPlain = /^(Identifier|Literal|(Binary|Logical|Unary|Conditional|Parenthesized|This)Expression)$/.test(
      node.type,
    );
    found ||= !isPlain;
  });
  return found;
}
