// One file cannot tell whether a name that it imports is a value or a tagged type. The runtime looks for both.
import { keyName, unwrap } from "../source/tree.js";
import type { Check } from "./plan.js";

/** The export that a validator names, if it is imported with `type` or starts with a capital, as types do. */
export function importedType(check: Check): Check["imported"] {
  const [found, [first]] = [exportOf(check), check.references];
  const isTypeImport = first?.to === "binding" && first.binding.kind === "type-import";
  return found && (isTypeImport || /^\p{Lu}/u.test(found.name === "default" ? check.expression.text : found.name))
    ? found
    : undefined;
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
