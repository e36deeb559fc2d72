// An arrow function has no `arguments`, so its list is put together from its parameters.
import type { ArrowFunctionExpression } from "oxc-parser";
import { type Node, partsOf } from "../source/tree.js";
import { sizeOf } from "./edits.js";
import type { Writer } from "./writer.js";

export interface ArgumentList {
  /** Statements that must come first in the body. */
  setUp: string;
  code: string;
}

/** `asPassed` asks for the arguments before defaults are applied. */
export function arrowArguments(
  arrow: ArrowFunctionExpression,
  site: string,
  asPassed: boolean,
  writer: Writer,
): ArgumentList {
  const code = writer.names.local("arguments");
  const parts = arrow.params.map(partsOf);
  const named = parts.flatMap(({ pattern, rest }) =>
    pattern.type === "Identifier" ? (rest ? "..." : "") + pattern.name : [],
  );
  const isEnough = named.length === parts.length && !(asPassed && parts.some(({ fallback }) => fallback));
  return {
    code,
    setUp: isEnough ? `const ${code} = [${named.join(", ")}];` : moveIntoPattern(arrow, site, code, writer),
  };
}

/**
 * Turns `({ x }, y = 1)` into `(_argument0, _argument1 = void 0, ...{ _: [{ x }, y = 1] = [_argument0, _argument1] })`.
 * The function keeps its kind and its length, and the parameters keep their scope and their order.
 */
function moveIntoPattern(
  arrow: ArrowFunctionExpression,
  site: string,
  code: string,
  { edits, names, source }: Writer,
): string {
  const last = arrow.params.at(-1)!;
  const rest = last.type === "RestElement" ? last : undefined;
  const fixed = arrow.params.slice(0, rest ? -1 : undefined);
  const fresh = fixed.map((_, index) => names.local(`argument${index}`));
  const more = names.local("more");
  const firstDefault = fixed.findIndex((parameter) => partsOf(parameter).fallback);
  const declared = fresh.map((name, index) => (index === firstDefault ? `${name} = void 0` : name));

  for (const parameter of fixed) {
    const pattern = partsOf(parameter).pattern as Node & { typeAnnotation?: Node | null; optional?: boolean };
    const typeStart = pattern.typeAnnotation?.start ?? pattern.end;
    const start = pattern.optional ? source.code.lastIndexOf("?", typeStart) : typeStart;
    if (start < pattern.end) edits.replace({ start, end: pattern.end }, "");
  }
  const restText = rest && source.code.slice(rest.argument.start, rest.argument.end).replace(/\s+/g, " ");
  if (rest && fixed.length === 0) {
    edits.replace(rest, `...${code}`);
    return `var ${restText} = [...${code}];`;
  }
  const range = { start: fixed[0]!.start, end: fixed.at(-1)!.end };
  edits.wrap(
    range,
    `${declared.join(", ")}, ...{ _: [`,
    `] = [${fresh.join(", ")}]${rest ? `, ...${more}` : ""} }`,
    sizeOf(arrow),
  );
  // Nothing may follow a rest parameter, not even a comma.
  const after = /(?:\s|\/\*[^]*?\*\/|\/\/.*)*,/y;
  after.lastIndex = range.end;
  if (rest || after.test(source.code)) edits.replace({ start: range.end, end: rest ? rest.end : after.lastIndex }, "");
  if (!rest) return `const ${code} = [${fresh.join(", ")}];`;
  return `const ${code} = [${fresh.join(", ")}, ...${site}.rest(${more})]; var ${restText} = ${site}.rest(${more});`;
}
