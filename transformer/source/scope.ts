import type { ImportDeclaration, TSImportEqualsDeclaration, TSTypeAliasDeclaration } from "oxc-parser";
import { type Exports, mergedInto } from "./namespaces.js";
import {
  type Node,
  boundNames,
  isClass,
  isFunction,
  parentOf,
  statementsOf,
  unwrap,
  upFrom,
  walk,
  walkOwnCode,
} from "./tree.js";

export interface Binding {
  kind: "function" | "class" | "const" | "let" | "parameter" | "import" | "type-import" | "type" | "ambient";
  /** The declaration: a function, class, declarator, parameter or import specifier. */
  node: Node;
  from?: ImportDeclaration | TSImportEqualsDeclaration;
  /** Another block of this namespace exports it. Not every compiler resolves the name without the namespace's before it. */
  namespace?: string;
}

type Table = Map<string, Binding>;

/** The names in scope at each place of one file. Tables are filled when they are first asked for. */
export interface Scopes {
  resolve(name: string, from: Node): Binding | undefined;
  visible(from: Node): Iterable<string>;
  /** The `type name = …` in scope, which a value of the same name does not hide. */
  alias(name: string, from: Node): TSTypeAliasDeclaration | undefined;
}

export function createScopes(): Scopes {
  const tables = new Map<Node, Table>();
  const namespaces = new Map<Node, Exports>();
  const aliases = new Map<Node, Map<string, TSTypeAliasDeclaration>>();
  const tableOf = (node: Node): Table =>
    tables.get(node) ?? tables.set(node, declarationsIn(node, namespaces)).get(node)!;
  return {
    resolve(name, from) {
      let type: Binding | undefined;
      for (const node of upFrom(from)) {
        const binding = tableOf(node).get(name);
        if (binding && binding.kind !== "type") return binding;
        type ??= binding;
      }
      return type;
    },
    *visible(from) {
      for (const node of upFrom(from)) for (const [name, { kind }] of tableOf(node)) if (kind !== "type") yield name;
    },
    alias(name, from) {
      for (const node of upFrom(from)) {
        if (!aliases.has(node)) aliases.set(node, aliasesIn(node));
        if (aliases.get(node)!.has(name)) return aliases.get(node)!.get(name);
      }
      return undefined;
    },
  };
}

function aliasesIn(scope: Node): Map<string, TSTypeAliasDeclaration> {
  const declarations = (statementsOf(scope) ?? []).map((each) => ("declaration" in each && each.declaration) || each);
  return new Map(
    declarations.flatMap((node) => (node.type === "TSTypeAliasDeclaration" ? [[node.id.name, node]] : [])),
  );
}

function declarationsIn(scope: Node, namespaces: Map<Node, Exports>): Table {
  const table: Table = new Map();
  let namespace: string | undefined;
  const bind = (pattern: Node | null | undefined, binding: Binding): void => {
    for (const name of pattern ? boundNames(pattern) : []) {
      const known = table.get(name);
      // Of merged declarations, the first that has a value counts.
      if (!known || known.kind === "type" || (known.kind === "ambient" && binding.kind !== "type"))
        table.set(name, namespace ? { ...binding, namespace } : binding);
    }
  };
  const declare = (statement: Node): void => {
    const node = ("declaration" in statement && statement.declaration) || statement;
    const ambient = "declare" in node && node.declare;
    if (node.type === "VariableDeclaration")
      for (const declarator of node.declarations)
        bind(declarator.id, {
          kind: ambient ? "ambient" : /^(let|var)$/.test(node.kind) ? "let" : "const",
          node: declarator,
        });
    else if (node.type === "FunctionDeclaration") bind(node.id, { kind: "function", node });
    else if (node.type === "TSDeclareFunction") bind(node.id, { kind: "ambient", node });
    else if (node.type === "ClassDeclaration") bind(node.id, { kind: ambient ? "ambient" : "class", node });
    else if (node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration")
      bind(node.id, { kind: "type", node });
    else if (node.type === "TSEnumDeclaration") bind(node.id, { kind: "ambient", node });
    else if (node.type === "TSImportEqualsDeclaration")
      bind(node.id, { kind: node.importKind === "type" ? "type-import" : "import", node, from: node });
    else if (node.type === "ImportDeclaration")
      for (const specifier of node.specifiers) {
        const typeOnly = node.importKind === "type" || ("importKind" in specifier && specifier.importKind === "type");
        bind(specifier.local, { kind: typeOnly ? "type-import" : "import", node: specifier, from: node });
      }
    else if (node.type === "TSModuleDeclaration") {
      if (node.kind === "global") for (const inner of node.body.body) declareGlobal(inner);
      let id: Node = node.id;
      while (id.type === "TSQualifiedName") id = id.left;
      bind(id, { kind: ambient ? "ambient" : "const", node });
    }
  };
  const declareGlobal = (statement: Node): void => {
    if (statement.type === "VariableDeclaration")
      for (const node of statement.declarations) bind(node.id, { kind: "ambient", node });
    else declare(statement);
  };

  for (const statement of statementsOf(scope) ?? []) declare(statement);
  if (scope.type === "SwitchStatement") for (const { consequent } of scope.cases) consequent.forEach(declare);
  else if (scope.type === "ForStatement" && scope.init) declare(scope.init);
  else if (scope.type === "ForOfStatement" || scope.type === "ForInStatement") declare(scope.left);
  else if (scope.type === "CatchClause") bind(scope.param, { kind: "parameter", node: scope });
  else if (isClass(scope) && scope.type === "ClassExpression") bind(scope.id, { kind: "class", node: scope });
  else if (isFunction(scope)) {
    for (const node of scope.params) bind(node, { kind: "parameter", node });
    if (scope.type === "FunctionExpression") bind(scope.id, { kind: "function", node: scope });
  }
  if (holdsVars(scope))
    for (const statement of statementsOf(scope)!)
      walkOwnCode(statement, (node) => node.type === "VariableDeclaration" && node.kind === "var" && declare(node));
  if (scope.type === "TSModuleBlock")
    for (const merged of mergedInto(scope, namespaces)) {
      namespace = merged.namespace;
      if (parentOf(merged.statement) !== scope) declare(merged.statement);
    }
  if (scope.type === "Program")
    walk(scope, (node) => {
      if (node.type !== "AssignmentExpression") return;
      const left = node.left as Node;
      if (left.type === "MemberExpression" && !left.computed && isGlobalObject(left.object))
        bind(left.property, { kind: "ambient", node });
    });
  return table;
}

function isGlobalObject(node: Node): boolean {
  const inner = unwrap(node);
  return inner.type === "Identifier" && /^(globalThis|global|window)$/.test(inner.name);
}

function holdsVars(scope: Node): boolean {
  return scope.type === "BlockStatement"
    ? isFunction(parentOf(scope)!)
    : /^(Program|StaticBlock|TSModuleBlock)$/.test(scope.type);
}
