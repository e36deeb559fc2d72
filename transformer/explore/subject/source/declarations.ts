// The classes, functions and enums at the top of a file, and the names under which it exports them.
import { type Node, isClass, isFunction, keyName, unwrap } from "../../../source/tree.js";

export interface Declared {
  name: string;
  /** A class, a function, an enum or an interface. Of overloads, the last. */
  node: Node;
  /** It is empty for the whole of `module.exports`. */
  exported: string | undefined;
}

const DECLARATION = /^(ClassDeclaration|FunctionDeclaration|TS(DeclareFunction|(Enum|Interface)Declaration))$/;
const nameIn = (node: Node): string | undefined =>
  "id" in node && node.id?.type === "Identifier" ? node.id.name : undefined;

export function declarationsOf(body: Node[]): Map<string, Declared> {
  const declared = new Map<string, Declared>();
  const exported = new Map<string, string>();

  const declare = (statement: Node): string[] => {
    const found: [string | undefined, Node][] = DECLARATION.test(statement.type)
      ? [[nameIn(statement), statement]]
      : [];
    if (statement.type === "VariableDeclaration")
      for (const { id, init } of statement.declarations) {
        const value = init && unwrap(init);
        if (id.type === "Identifier" && value && (isClass(value) || isFunction(value))) found.push([id.name, value]);
      }
    return found.map(([name = "default", node]) => {
      // An interface that merges with a class does not replace it.
      if (node.type !== "TSInterfaceDeclaration" || !declared.has(name))
        declared.set(name, { name, node, exported: undefined });
      return name;
    });
  };

  const exportAs = (name: string, expression: Node): void => {
    const node = unwrap(expression);
    if (node.type === "Identifier") return void exported.set(node.name, exported.get(node.name) ?? name);
    if (node.type === "AssignmentExpression") return exportAs(name, node.right);
    if (name === "" && node.type === "ObjectExpression")
      for (const property of node.properties) {
        const key = property.type === "Property" && keyName(property.key, property.computed);
        if (key) exportAs(key, property.value);
      }
    if (!isClass(node) && !isFunction(node)) return;
    const local = nameIn(node) ?? (name || "default");
    declared.set(local, { name: local, node, exported: undefined });
    exported.set(local, name);
  };

  for (const statement of body) {
    if (statement.type === "ExportNamedDeclaration") {
      if (statement.declaration) for (const name of declare(statement.declaration)) exported.set(name, name);
      else if (!statement.source && statement.exportKind !== "type")
        for (const { local, exported: as, exportKind } of statement.specifiers)
          if (exportKind !== "type") exportAs(keyName(as, false)!, local);
    } else if (statement.type === "ExportDefaultDeclaration") exportAs("default", statement.declaration);
    else if (statement.type === "TSExportAssignment") exportAs("", statement.expression);
    else if (statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression") {
      const name = /^(?:module\.exports|exports(?=\.))(?:\.([^.]+))?$/.exec(pathOf(statement.expression.left));
      if (name) exportAs(name[1] ?? "", statement.expression.right);
    } else declare(statement);
  }
  for (const each of declared.values()) each.exported = exported.get(each.name);
  return declared;
}

/** `a.b.c` for such an expression. */
function pathOf(node: Node): string {
  if (node.type === "MemberExpression") return `${pathOf(node.object)}.${keyName(node.property, node.computed)}`;
  return node.type === "Identifier" ? node.name : "?";
}
