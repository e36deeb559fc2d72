// What one module exports, and which of its imports it reads while it loads.
import fs from "node:fs";
import { readText } from "../../../files/text.js";
import { parseFile } from "../../../source/parse.js";
import { type Node, boundNames, isField, isFunction, keyName, parentOf, walk } from "../../../source/tree.js";

interface Imported {
  specifier: string;
  name: string;
}

export interface Links {
  /** The exports that it declares. */
  own: Map<string, "hoisted" | "assigned">;
  /** The exports that it takes from another module. */
  forwarded: Map<string, Imported>;
  /** The specifiers after `export * from`. */
  stars: string[];
  /** Those that stand outside any function. What the functions read that it calls while it loads is not known. */
  readAtLoad: Imported[];
}

const TYPES =
  /^TS(TypeAnnotation|TypeParameter\w+|(TypeAlias|Interface)Declaration|ClassImplements|TypeReference|TypeQuery)$/;

export function linksOf(file: string): Links {
  const links: Links = { own: new Map(), forwarded: new Map(), stars: [], readAtLoad: [] };
  const parsed =
    /\.([cm]?[jt]s|[jt]sx)$/.test(file) && fs.existsSync(file) ? parseFile(readText(file), file) : undefined;
  const body = parsed && "program" in parsed ? parsed.program.body : [];
  const imports = new Map<string, Imported>();
  for (const statement of body.filter((each) => each.type === "ImportDeclaration"))
    for (const each of statement.specifiers)
      if (each.type !== "ImportNamespaceSpecifier")
        imports.set(each.local.name, {
          specifier: statement.source.value,
          name: each.type === "ImportSpecifier" ? keyName(each.imported, false)! : "default",
        });

  for (const statement of body) {
    const declaration = "declaration" in statement ? statement.declaration : statement;
    if (statement.type === "ExportAllDeclaration" && !statement.exported) links.stars.push(statement.source.value);
    if (declaration && declaration !== statement)
      for (const name of statement.type === "ExportDefaultDeclaration" ? ["default"] : namesDeclaredBy(declaration))
        links.own.set(name, declaration.type === "FunctionDeclaration" ? "hoisted" : "assigned");
    for (const { local, exported } of statement.type === "ExportNamedDeclaration" ? statement.specifiers : []) {
      const [name, source] = [keyName(local, false)!, (statement as { source?: { value: string } | null }).source];
      const from = source ? { specifier: source.value, name } : imports.get(name);
      if (from) links.forwarded.set(keyName(exported, false)!, from);
      else links.own.set(keyName(exported, false)!, "assigned");
    }
    if (declaration && !/^(Import|ExportAll)Declaration$/.test(declaration.type))
      links.readAtLoad.push(...namesReadAtLoad(declaration).flatMap((name) => imports.get(name) ?? []));
  }
  return links;
}

function namesDeclaredBy(node: Node): string[] {
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => boundNames(id));
  return "id" in node && node.id?.type === "Identifier" ? [node.id.name] : [];
}

function namesReadAtLoad(root: Node): string[] {
  const names = new Set<string>();
  walk(root, (node) => {
    const parent =
      node === root
        ? undefined
        : (parentOf(node) as { key?: Node; property?: Node; computed?: boolean; shorthand?: boolean });
    const isKey = (parent?.key === node || parent?.property === node) && !parent.computed && !parent.shorthand;
    if (node.type === "Identifier" && !isKey) names.add(node.name);
    return !isFunction(node) && !(isField(node) && !node.static) && !TYPES.test(node.type);
  });
  return [...names];
}
