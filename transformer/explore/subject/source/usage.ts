// Where a parameter has no type, what the function does with it tells what to pass.
import { type FunctionNode, type Node, keyName, parametersOf, parentOf, partsOf, walk } from "../../../source/tree.js";
import { hintOf } from "../guesses.js";
import type { Shape, Slot } from "../model.js";
import { ANY, BOOLEAN, NUMBER, STRING, arrayOf, callback, literals, made } from "../shapes.js";

/** Stands for the class whose member it is. Only its instances have its private names. */
export const OWN_CLASS = made("this class");

/** The shape that the parameter at `position` seems to have, or `ANY`. */
export function guessParameter(body: FunctionNode, position: number): Shape {
  const parameter = parametersOf(body)[position];
  if (!parameter) return ANY;
  const { pattern, fallback, rest } = partsOf(parameter);
  const shape = shapeOfDefault(fallback) ?? shapeOfPattern(pattern, body, 0);
  if (rest) return shape.kind === "list" ? shape.item : ANY;
  const isOptions =
    fallback?.type === "ObjectExpression" || ("name" in pattern && hintOf(`${pattern.name}`).role === "options");
  if (shape.kind !== "object" || !isOptions) return shape;
  return { ...shape, fields: shape.fields.map((field) => ({ ...field, optional: true })) };
}

function shapeOfDefault(node: Node | undefined): Shape | undefined {
  if (node?.type !== "Literal") return undefined;
  return ({ number: NUMBER, string: STRING, boolean: BOOLEAN } as Record<string, Shape>)[typeof node.value];
}

function shapeOfPattern(pattern: Node, body: Node, depth: number): Shape {
  if (depth > 3) return ANY;
  if (pattern.type === "AssignmentPattern")
    return shapeOfDefault(pattern.right) ?? shapeOfPattern(pattern.left, body, depth);
  const slot = (name: string, node: Node): Slot => ({
    name,
    shape: shapeOfPattern(node, body, depth + 1),
    optional: node.type === "AssignmentPattern",
  });
  if (pattern.type === "ArrayPattern")
    return { kind: "tuple", items: pattern.elements.map((item) => slot("", item ?? body)) };
  if (pattern.type === "ObjectPattern") {
    const named = pattern.properties.filter((each) => each.type === "Property");
    return { kind: "object", fields: named.map((each) => slot(keyName(each.key, each.computed) ?? "key", each.value)) };
  }
  if (pattern.type !== "Identifier") return ANY;
  const uses: Node[] = [];
  walk(body, (node) => void (node.type === "Identifier" && node.name === pattern.name && uses.push(node)));
  return shapeOfUses(uses, body, depth);
}

function shapeOfUses(uses: Node[], body: Node, depth: number): Shape {
  const fields = new Map<string, Node[]>();
  const strings: string[] = [];
  let [found, item]: (Shape | undefined)[] = [];
  for (const use of uses) {
    const parent = parentOf(use)!;
    if (parent.type === "CallExpression" && parent.callee === use) return callback();
    if (parent.type === "ForOfStatement" && parent.right === use) {
      const { left } = parent;
      item = shapeOfPattern(left.type === "VariableDeclaration" ? left.declarations[0]!.id : left, parent, depth + 1);
    } else if (parent.type === "SpreadElement" && parentOf(parent)?.type !== "ObjectExpression") item ??= ANY;
    else if (parent.type === "VariableDeclarator" && parent.init === use && parent.id.type !== "Identifier")
      found = shapeOfPattern(parent.id, body, depth);
    else if (parent.type === "MemberExpression" && parent.object === use) {
      const key = keyName(parent.property, parent.computed);
      if (key === undefined || /^\d+$/.test(key)) item ??= ANY;
      else fields.set(key, [...(fields.get(key) ?? []), parent]);
      if (key && key in []) item = itemOfCallback(parentOf(parent), depth) ?? item;
    } else strings.push(...stringsComparedWith(use, parent));
  }
  const keys = [...fields.keys()].filter((key) => !(key in {}));
  const isCalled = (key: string): boolean => fields.get(key)!.some(isCallee);
  const methods = keys.filter((key) => key === "length" || isCalled(key));
  if (methods.some((key) => key in String.prototype && !(key in []))) return STRING;
  if (item || methods.some((key) => key in [])) return arrayOf(item ?? ANY);
  if (keys.some((key) => key.startsWith("#"))) return OWN_CLASS;
  if (strings.length > 0) return literals(...strings);
  if (found || keys.every((key) => key in Number.prototype) || depth > 3) return found ?? ANY;
  const field = (name: string): Slot => ({
    name,
    shape: shapeOfUses(fields.get(name)!, body, depth + 1),
    optional: false,
  });
  return { kind: "object", fields: keys.map(field) };
}

function isCallee(node: Node): boolean {
  const parent = parentOf(node);
  return parent?.type === "CallExpression" && parent.callee === node;
}

/** What `items.map((item) => …)` shows of an item. */
function itemOfCallback(call: Node | undefined, depth: number): Shape | undefined {
  if (call?.type !== "CallExpression" || call.arguments[0]?.type !== "ArrowFunctionExpression") return undefined;
  const [visit] = call.arguments;
  const reduces = call.callee.type === "MemberExpression" && keyName(call.callee.property, false) === "reduce";
  const parameter = visit.params[reduces ? 1 : 0];
  return parameter && shapeOfPattern(parameter, visit, depth + 1);
}

function stringsComparedWith(use: Node, parent: Node): string[] {
  const others: (Node | null)[] = [];
  if (parent.type === "SwitchStatement") others.push(...parent.cases.map(({ test }) => test));
  if (parent.type === "BinaryExpression" && /^[=!]==?$/.test(parent.operator))
    others.push(parent.left === use ? parent.right : parent.left);
  return others.flatMap((node) => (node?.type === "Literal" && typeof node.value === "string" ? node.value : []));
}
