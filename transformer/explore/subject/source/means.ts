import { walk } from "../../../source/tree.js";
import type { Module } from "./module.js";

export const NETWORK_GLOBALS: RegExp = /^(fetch|WebSocket|XMLHttpRequest|EventSource)$/;

/** The specifiers that a module loads, but for relative ones, and the network's globals that it calls. */
export function meansOf({ body }: Module): Set<string> {
  const names = new Set<string>();
  for (const statement of body)
    walk(statement, (node) => {
      const isCall = node.type === "CallExpression" || node.type === "NewExpression";
      const called = isCall && node.callee.type === "Identifier" ? node.callee.name : "";
      if (NETWORK_GLOBALS.test(called)) names.add(called);
      const isImport =
        node.type === "ImportExpression" || (node.type === "ImportDeclaration" && node.importKind !== "type");
      const source = isImport
        ? node.source
        : node.type === "TSExternalModuleReference"
          ? node.expression
          : isCall && called === "require"
            ? node.arguments[0]
            : undefined;
      if (source?.type === "Literal" && !String(source.value).startsWith(".")) names.add(String(source.value));
    });
  return names;
}
