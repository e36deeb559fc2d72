// One file cannot tell whether a name that it imports is a value or a tagged type. The runtime looks for both.
import { keyName, unwrap } from "../source/tree.js";
import type { Check } from "./plan.js";

/** The export that a validator names, if it is written as types are, or is used as one in `code`. */
export function importedType(check: Check, code: string): Check["imported"] {
  const found = exportOf(check);
  if (!found) return undefined;
  const { text } = check.expression;
  const asType = new RegExp(
    String.raw`(\b(implements|extends)\b[^{;]*|:\s*)(?<![\w$.])${text.replace(/[^\w]/g, "\\$&")}(?![\w$(])`,
  );
  return /^\p{Lu}/u.test(found.name === "default" ? text : found.name) || asType.test(code) ? found : undefined;
}

function exportOf({ expression, references: [first] }: Check): Check["imported"] {
  const root = unwrap(expression.node);
  if (first?.to === "module")
    return first.node === root && first.name ? { specifier: first.specifier, name: first.name } : undefined;
  if (first?.to !== "binding") return undefined;
  const { node, from } = first.binding;
  if (from?.type !== "ImportDeclaration" || from.attributes.length > 0) return undefined;
  const specifier = from.source.value;
  if (node.type === "ImportNamespaceSpecifier") {
    const name =
      root.type === "MemberExpression" && root.object === first.node && keyName(root.property, root.computed);
    return name ? { specifier, name } : undefined;
  }
  if (first.node !== root) return undefined;
  return { specifier, name: node.type === "ImportSpecifier" ? keyName(node.imported, false)! : "default" };
}
