// Finds what each tag sits on.
import type { AssignmentExpression, Program } from "oxc-parser";
import { countUpTo } from "../source/source.js";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  type Parameter,
  bindsThis,
  closest,
  isClass,
  isField,
  isFunction,
  isMethod,
  keyName,
  parametersOf,
  parentOf,
  unwrap,
  walk,
} from "../source/tree.js";
import { type TypeNode, callSignatureOf, isTypeNode, signaturesOf } from "../source/types.js";
import type { LiveTag } from "./collect.js";

export type Target =
  | { on: "class"; node: ClassNode }
  /** A function or a method, or one signature of it. */
  | { on: "function"; node: FunctionNode }
  | { on: "parameter"; node: Parameter; owner: FunctionNode }
  /** A field's declaration, or an assignment to it through `this`. */
  | { on: "field"; node: Node; owner: ClassNode }
  /** An interface or a type alias, one of its own members, or a parameter of that. */
  | { on: "type"; node: TypeNode; member?: Node; parameter?: Node }
  | { on: "nothing"; what: string };

export interface Survey {
  targets: Map<LiveTag, Target>;
  /** Every class of the file, in the order in which they start. */
  classes: ClassNode[];
  types: TypeNode[];
}

export function attach(program: Program, tags: LiveTag[]): Survey {
  const offsets = [...new Set(tags.map((tag) => tag.next))];
  const wanted = new Set(offsets);
  const starting = new Map<number, Node>();
  const around = new Map<number, Node>();
  const classes: ClassNode[] = [];
  const types: TypeNode[] = [];

  walk(program, (node) => {
    if (isClass(node)) classes.push(node);
    else if (isTypeNode(node)) types.push(node);
    if (node === program) return;
    if (wanted.has(node.start) && !starting.has(node.start)) starting.set(node.start, node);
    // A comment may also stand among the decorators and modifiers at the head of a declaration.
    const head = headEnd(node);
    if (head > node.start)
      for (let index = countUpTo(offsets, node.start); offsets[index]! <= head; index++)
        around.set(offsets[index]!, node);
  });

  const targets = tags.map((tag): [LiveTag, Target] => {
    const [first, outer] = [starting.get(tag.next), around.get(tag.next)];
    const node =
      first?.type === "Decorator" ? parentOf(first) : outer && (!first || parentOf(first) === outer) ? outer : first;
    return [tag, node ? targetOf(node) : { on: "nothing", what: "no declaration" }];
  });
  return { targets: new Map(targets), classes: classes.sort((a, b) => a.start - b.start), types };
}

function headEnd(node: Node): number {
  if (isClass(node)) return (node.id ?? node.superClass ?? node.body).start - 1;
  if (node.type === "ExportDefaultDeclaration") return node.declaration.start - 1;
  if (node.type === "TSParameterProperty") return node.parameter.start;
  if (node.type === "FunctionDeclaration") return node.id?.start ?? -1;
  if ("decorators" in node && node.decorators?.length && !("key" in node)) return patternStart(node);
  return "key" in node && (isField(node) || isMethod(node)) ? node.key.start : -1;
}

/** The parser counts a parameter's decorators as part of it, so its name has no start of its own. */
function patternStart(node: Node): number {
  return node.type === "AssignmentPattern"
    ? node.left.start
    : (("typeAnnotation" in node && node.typeAnnotation?.start) || node.end) - 1;
}

const DESCRIPTIONS: [RegExp, string][] = [
  [/^TSEnum/, "an enum"],
  [/^TSModule/, "a namespace"],
  [/^TS/, "a part of a type that has no name of its own"],
  [/^Import/, "an import"],
  [/^Variable/, "a variable that holds no class or function"],
];

function targetOf(start: Node): Target {
  const nothing = (what: string): Target => ({ on: "nothing", what });
  if (closest(start, (node) => "declare" in node && node.declare === true && !isField(node)))
    return nothing("something that is only declared");
  const parent = parentOf(start)!;
  if (isFunction(parent) && (parent.params as Node[]).includes(start))
    return start.type === "Identifier" && start.name === "this"
      ? nothing("the type of `this`")
      : { on: "parameter", node: start as Parameter, owner: parent };

  const onType = typeTargetOf(start);
  if (onType)
    return closest(onType.node, ({ type }) => type === "TSModuleDeclaration")
      ? nothing("a type in a namespace")
      : onType;

  for (let node: Node | null | undefined = start; node;) {
    node = unwrap(node);
    if (isClass(node)) return { on: "class", node };
    if (isFunction(node)) return { on: "function", node };
    const owner = isField(node)
      ? (parentOf(parentOf(node)!) as ClassNode)
      : node.type === "AssignmentExpression"
        ? assignedClass(node)
        : undefined;
    const value = inside(node);
    if (owner && !(value && (isFunction(unwrap(value)) || isClass(unwrap(value))))) return { on: "field", node, owner };
    node = value;
  }
  const declaration = ("declaration" in start && start.declaration) || start;
  const [, what = "something that is not a class, function, parameter or field"] =
    DESCRIPTIONS.find(
      ([pattern]) => pattern.test(declaration.type) || (pattern.source === "^TS" && pattern.test(parent.type)),
    ) ?? [];
  return nothing(what);
}

function typeTargetOf(start: Node): Extract<Target, { on: "type" }> | undefined {
  const declaration = ("declaration" in start && start.declaration) || start;
  if (isTypeNode(declaration)) return { on: "type", node: declaration };
  const node = closest(start, isTypeNode) as TypeNode | undefined;
  const member = node && signaturesOf(node).find((each) => each.start <= start.start && start.end <= each.end);
  if (!member || !/^TS(Property|Method)Signature$/.test(member.type)) return undefined;
  if (member === start) return { on: "type", node, member };
  const signature = callSignatureOf(member);
  return signature && (parametersOf(signature) as Node[]).includes(start)
    ? { on: "type", node, member, parameter: start }
    : undefined;
}

/** The part of a declaration or statement that a tag on it is about. */
function inside(node: Node): Node | null | undefined {
  if ("declaration" in node) return node.declaration;
  if (node.type === "VariableDeclaration") return node.declarations[0];
  if (node.type === "VariableDeclarator") return node.init;
  if (node.type === "ExpressionStatement" || node.type === "TSExportAssignment") return node.expression;
  if (node.type === "AssignmentExpression") return node.right;
  if (node.type === "ReturnStatement") return node.argument;
  return node.type === "Property" || isField(node) || isMethod(node) ? node.value : undefined;
}

/** The class whose instance an assignment such as `this.size = 0` writes to. */
export function assignedClass(assignment: AssignmentExpression): ClassNode | undefined {
  const left = unwrap(assignment.left);
  if (left.type !== "MemberExpression" || unwrap(left.object).type !== "ThisExpression") return undefined;
  if (keyName(left.property, left.computed) === undefined) return undefined;
  const scope = closest(assignment, bindsThis);
  const member = scope && parentOf(scope);
  return member && (isField(member) || isMethod(member)) && !member.static
    ? (parentOf(parentOf(member)!) as ClassNode)
    : undefined;
}
