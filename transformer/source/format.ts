import { packageType } from "../files/package-type.js";
import type { Parsed } from "./parse.js";
import { type Node, walk } from "./tree.js";

export type Format = "module" | "commonjs" | "script";

/** How a file can load another without changing what it is. `hint` is the host's word for a file that does not show it. */
export function formatOf({ program, hasModuleSyntax }: Parsed, file: string, hint: Format | undefined): Format {
  const body: Node[] = program.body;
  const declarations = body.filter(({ type }) => /^(Import|Export)/.test(type));
  const isTypeOnly = (node: Node): boolean =>
    ("importKind" in node && node.importKind === "type") || ("exportKind" in node && node.exportKind === "type");
  if (!declarations.every(isTypeOnly)) return "module";
  if (/\.[cm][jt]s$/i.test(file)) return /\.m.s$/i.test(file) ? "module" : "commonjs";
  if (usesCommonJs(program)) return "commonjs";
  if (declarations.length === 0 && hasModuleSyntax) return "module";
  return hint && (hint !== "script" || declarations.length === 0)
    ? hint
    : declarations.length > 0
      ? "module"
      : packageType(file);
}

function usesCommonJs(program: Node): boolean {
  const is = (node: Node, ...names: string[]): boolean => node.type === "Identifier" && names.includes(node.name);
  let found = false;
  walk(program, (node) => {
    found ||=
      node.type === "TSExportAssignment" ||
      node.type === "TSExternalModuleReference" ||
      (node.type === "CallExpression" && is(node.callee, "require")) ||
      (node.type === "MemberExpression" &&
        (is(node.object, "exports") || (is(node.object, "module") && is(node.property, "exports"))));
    return !found;
  });
  return found;
}
