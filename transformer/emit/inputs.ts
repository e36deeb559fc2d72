// The values that a call rule reads from a call: named parameters in its own body, and raw arguments anywhere else.
import type { Check, RulePlan } from "../plan/plan.js";
import { type FunctionNode, type Node, boundNames, keyName, parametersOf, partsOf, unwrap } from "../source/tree.js";
import { literal } from "./text.js";
import type { Writer } from "./writer.js";

export interface Inputs {
  /** The parameters of the rule's `test` after the object. */
  names: string[];
  /** What the function's own body passes for them, if it can name them. */
  own: string[] | undefined;
  /** `own` serves only for this many arguments. With any other number, its first item has to be the whole list. */
  usualCount?: number | undefined;
  /** A method that gets them from a call's arguments. */
  pick: string | undefined;
}

/** `args` is the code of the arguments in the function's own body. */
export function inputsOf(
  rule: RulePlan,
  body: FunctionNode | undefined,
  args: string,
  { names, source }: Writer,
): Inputs {
  const { kind, signature, parameter, check } = rule;
  if (kind === "arguments" && parameter === undefined) {
    // Arguments go one by one, since a list costs an allocation. It is passed only when some would be lost without it.
    const takesOne = isBuiltIn(check);
    const count = takesOne ? 1 : body ? parametersOf(body).filter((each) => !partsOf(each).rest).length : 0;
    const indices = Array.from({ length: count }, (_, index) => index);
    return {
      names: [names.local("all"), ...indices.map((index) => names.local(`argument${index}`))],
      own: ["void 0", ...indices.map((index) => `${args}[${index}]`)],
      usualCount: takesOne ? undefined : count,
      pick: undefined,
    };
  }
  const used = [
    ...new Set(check.references.flatMap((reference) => (reference.to === "parameter" ? reference.name : []))),
  ];
  if (!signature || (parameter === undefined && used.length === 0)) return { names: [], own: [], pick: undefined };

  const declared = parametersOf(signature).map(partsOf);
  const implemented = body ? parametersOf(body).map(partsOf) : [];
  const value = names.local("value");

  /** A default that does more than give a constant must not run twice, so the rule is skipped when it would. */
  const fallback = (node: Node | undefined): string => {
    const text = node && source.code.slice(unwrap(node).start, unwrap(node).end);
    return !node
      ? ""
      : ` = ${isConstant(node) && /^[\w\s.,:'"[\]{}-]*$/.test(text!) && !/[\n\r\u2028\u2029]/.test(text!) ? text : "this.skip()"}`;
  };
  const pattern = (node: Node | null): string => {
    if (node?.type === "Identifier") return node.name;
    if (node?.type === "AssignmentPattern") return pattern(node.left) + fallback(node.right);
    if (node?.type === "RestElement") return `...${pattern(node.argument)}`;
    if (node?.type === "ArrayPattern") return `[${node.elements.map(pattern).join(", ")}]`;
    if (node?.type === "ObjectPattern") return `{ ${node.properties.map(pattern).join(", ")} }`;
    if (node?.type !== "Property") return "";
    const key = keyName(node.key, node.computed);
    return `${key === undefined ? "[this.skip()]" : literal(key)}: ${pattern(node.value)}`;
  };
  const list = declared.map(({ pattern: target, rest }, index) => {
    const wanted =
      parameter === undefined ? boundNames(target).some((name) => used.includes(name)) : index === parameter;
    const name = !wanted ? names.local(`argument${index}`) : parameter === undefined ? pattern(target) : value;
    return rest ? `...${name}` : name + (wanted ? fallback(implemented[index]?.fallback) : "");
  });

  const inputs = parameter === undefined ? used : [value];
  const target = parameter === undefined ? undefined : declared[parameter]!.pattern;
  const own =
    signature !== body ? undefined : !target ? used : target.type === "Identifier" ? [target.name] : undefined;
  return { names: inputs, own, pick: `pick(${list.join(", ")}) { return [${inputs.join(", ")}]; }` };
}

/** Whether a tag's expression is a call of a built-in, such as `min(0)`. Those read only their first argument. */
export function isBuiltIn({ expression, references: [first] }: Check): boolean {
  const root = unwrap(expression.node);
  return root.type === "CallExpression" && first?.to === "built-in" && first.node === root.callee;
}

function isConstant(wrapped: Node | null): boolean {
  const node = wrapped && unwrap(wrapped);
  if (node?.type === "UnaryExpression") return isConstant(node.argument);
  if (node?.type === "ArrayExpression") return node.elements.every(isConstant);
  if (node?.type === "ObjectExpression")
    return node.properties.every((part) => part.type === "Property" && !part.computed && isConstant(part.value));
  return node?.type === "Literal" || (node?.type === "Identifier" && node.name === "undefined");
}
