// What the file alone tells of its classes: their members, and which extends which.
import type { AssignmentExpression, MemberExpression } from "oxc-parser";
import { isStandardGlobal } from "../source/globals.js";
import type { Scopes } from "../source/scope.js";
import {
  type ClassNode,
  type Node,
  boundNames,
  isClass,
  isField,
  isMethod,
  keyName,
  parentOf,
  unwrap,
  walkSharingThis,
} from "../source/tree.js";
import { assignedClass } from "../tags/attach.js";

export interface Outline {
  /** The instance members whose names are known, each with its first declaration or assignment. */
  instance: Map<string, Node>;
  statics: Map<string, Node>;
  /** Assignments to properties of `this`. */
  assignments: AssignmentExpression[];
}

export interface Hierarchy {
  outline(node: ClassNode): Outline;
  /** `"none"` is also for a built-in, which has no tags. `"unknown"` is a class from elsewhere, or a mixin. */
  parent(node: ClassNode): ClassNode | "none" | "unknown";
  /** The class and its ancestors, as far as they are in this file. */
  lineage(node: ClassNode): ClassNode[];
  /** The nearest declaration of an instance member in the lineage, or else the first assignment to it. */
  declaration(node: ClassNode, name: string): Node | undefined;
}

export function createHierarchy(scopes: Scopes): Hierarchy {
  const outlines = new Map<ClassNode, Outline>();
  const parents = new Map<ClassNode, ClassNode | "none" | "unknown">();
  const parent: Hierarchy["parent"] = (node) =>
    parents.get(node) ?? parents.set(node, findParent(node, scopes)).get(node)!;
  const hierarchy: Hierarchy = {
    outline: (node) => outlines.get(node) ?? outlines.set(node, outlineOf(node)).get(node)!,
    parent,
    lineage(node) {
      const found = new Set<ClassNode>();
      for (let next: ClassNode | string = node; typeof next !== "string" && !found.has(next); next = parent(next))
        found.add(next);
      return [...found];
    },
    declaration(node, name) {
      const found = hierarchy.lineage(node).flatMap((type) => hierarchy.outline(type).instance.get(name) ?? []);
      return found.find(({ type }) => type !== "AssignmentExpression") ?? found.at(-1);
    },
  };
  return hierarchy;
}

function findParent(node: ClassNode, scopes: Scopes): ClassNode | "none" | "unknown" {
  if (!node.superClass) return "none";
  const heritage = unwrap(node.superClass);
  if (isClass(heritage)) return heritage;
  if (heritage.type !== "Identifier") return "unknown";
  const binding = scopes.resolve(heritage.name, parentOf(node)!);
  if (!binding) return isStandardGlobal(heritage.name) ? "none" : "unknown";
  const { node: declaration, kind } = binding;
  const value =
    kind === "const" && declaration.type === "VariableDeclarator" && declaration.init
      ? unwrap(declaration.init)
      : declaration;
  return isClass(value) && kind !== "ambient" ? value : "unknown";
}

export function assignedKey(assignment: AssignmentExpression): string {
  const { property, computed } = unwrap(assignment.left) as MemberExpression;
  return keyName(property, computed)!;
}

function outlineOf(node: ClassNode): Outline {
  const outline: Outline = { instance: new Map(), statics: new Map(), assignments: [] };
  const add = (table: Map<string, Node>, name: string | undefined, member: Node): void => {
    if (name !== undefined && !table.has(name)) table.set(name, member);
  };
  for (const member of node.body.body) {
    if (!isField(member) && !isMethod(member)) continue;
    add(member.static ? outline.statics : outline.instance, keyName(member.key, member.computed), member);
    if (isMethod(member))
      for (const parameter of member.value.params)
        if (parameter.type === "TSParameterProperty") add(outline.instance, boundNames(parameter)[0], parameter);
    if (member.value && !member.static)
      walkSharingThis(member.value, (inner) => {
        if (inner.type === "AssignmentExpression" && assignedClass(inner) === node) outline.assignments.push(inner);
      });
  }
  for (const assignment of outline.assignments) add(outline.instance, assignedKey(assignment), assignment);
  return outline;
}
