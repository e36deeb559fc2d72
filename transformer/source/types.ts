// Interfaces and type aliases, as far as their text tells.
import type { TSInterfaceDeclaration, TSTypeAliasDeclaration } from "oxc-parser";
import { type FunctionNode, type Node, parentOf, statementsOf } from "./tree.js";

export type TypeNode = TSInterfaceDeclaration | TSTypeAliasDeclaration;

export const isTypeNode = (node: Node): node is TypeNode =>
  node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration";

/** The statement of a declaration, with any `export`. */
export const statementOf = (node: TypeNode): Node =>
  parentOf(node)!.type.startsWith("Export") ? parentOf(node)! : node;

/** The declarations of a type's name in one list of statements. Those of an interface are merged. */
export function typesNamed(name: string, scope: Node): TypeNode[] {
  const declarations = (statementsOf(scope) ?? []).map(
    (each): Node => ("declaration" in each && each.declaration) || each,
  );
  return declarations.filter(isTypeNode).filter(({ id }) => id.name === name);
}

/** What every value of a type is: the parts of an intersection, seen through `Readonly`. */
function partsOfType(type: Node): Node[] {
  if (type.type === "TSParenthesizedType") return partsOfType(type.typeAnnotation);
  if (type.type === "TSIntersectionType") return type.types.flatMap(partsOfType);
  const isReadonly =
    type.type === "TSTypeReference" && type.typeName.type === "Identifier" && type.typeName.name === "Readonly";
  return isReadonly ? (type.typeArguments?.params ?? []).flatMap(partsOfType) : [type];
}

/** The braces that hold a type's own members. */
export function bodiesOf(node: TypeNode): Node[] {
  if (node.type === "TSInterfaceDeclaration") return [node.body];
  return partsOfType(node.typeAnnotation).filter(({ type }) => type === "TSTypeLiteral");
}

export const signaturesOf = (node: TypeNode): Node[] =>
  bodiesOf(node).flatMap((body): Node[] =>
    body.type === "TSInterfaceBody" ? body.body : body.type === "TSTypeLiteral" ? body.members : [],
  );

/** The types that it extends, or is another name for. Each is a name or a path, with its type arguments in `whole`. */
export function basesOf(node: TypeNode): { name: Node; whole: Node }[] {
  if (node.type === "TSInterfaceDeclaration") return node.extends.map((whole) => ({ name: whole.expression, whole }));
  return partsOfType(node.typeAnnotation).flatMap((whole) =>
    whole.type === "TSTypeReference" ? { name: whole.typeName, whole } : [],
  );
}

/** The signature of a member that is called: a method, an accessor, or a property whose type is a function's. */
export function callSignatureOf(member: Node): FunctionNode | undefined {
  if (member.type === "TSMethodSignature") return member as unknown as FunctionNode;
  const type = member.type === "TSPropertySignature" ? member.typeAnnotation?.typeAnnotation : undefined;
  const [only, other] = type ? partsOfType(type) : [];
  return only?.type === "TSFunctionType" && !other ? (only as unknown as FunctionNode) : undefined;
}
