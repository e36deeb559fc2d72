import type { SourceMap } from "../../rewrite.js";

/**
 * Rewritten text for a tool that would type-check it, which it is not fit for. The caller must show that tool the
 * user's own text afterwards, so that real type errors are still found.
 */
export function withoutTypeChecks(code: string, map: SourceMap): { code: string; map: SourceMap } {
  // The comment needs a line of its own, after any shebang. The last such comment wins, so the user's is defused.
  const shebang = /^\uFEFF?#!.*\r?\n/.exec(code)?.[0] ?? "";
  const rest = code.slice(shebang.length).replace(/^(\s*\/\/+\s*@ts)-check\b/m, "$1_check");
  const mappings = shebang ? map.mappings.replace(";", ";;") : `;${map.mappings}`;
  return { code: `${shebang}// @ts-nocheck\n${rest}`, map: { ...map, mappings } };
}
