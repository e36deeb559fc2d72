// The list of a call's arguments. Where `arguments` cannot serve, it is put together from the parameters.
import {
  type FunctionNode,
  type Node,
  boundNames,
  isDirective,
  parametersOf,
  partsOf,
  statementsOf,
  walkOwnCode,
} from "../source/tree.js";
import { sizeOf } from "./edits.js";
import { isServerAction } from "./server-actions.js";
import { UNCOUNTED, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** What the list is for. Rules need the arguments as they were passed, and a report can do with the parameters. */
export type ArgumentUse = "rules" | "reports" | "none";

/** The code of the list. Call this before the body gets its layers, since it may put statements there. */
export function argumentsOf(target: FunctionNode, contract: string, use: ArgumentUse, writer: Writer): string {
  const isArrow = target.type === "ArrowFunctionExpression";
  if (!isArrow && !isServerAction(target) && !redeclaresArguments(target)) return "arguments";
  if (use === "none") return "[]";

  const list = writer.names.local("arguments");
  const parts = parametersOf(target).map(partsOf);
  const named = parts.flatMap(({ pattern, rest }) =>
    pattern.type === "Identifier" ? (rest ? "..." : "") + pattern.name : [],
  );
  if (named.length === parts.length && !(use === "rules" && parts.some(({ fallback }) => fallback)))
    writer.wrapBody(target, uncounted(`const ${list} = [${named.join(", ")}];`));
  else rewriteParameters(target, contract, list, writer);
  return list;
}

/** Sloppy code may give the name to a parameter, a variable or a function. */
function redeclaresArguments(target: FunctionNode): boolean {
  const names = target.params.flatMap(boundNames);
  for (const node of statementsOf(target.body!) ?? [])
    if (node.type === "FunctionDeclaration") names.push(node.id!.name);
  walkOwnCode(target.body!, (node) => {
    if (node.type === "VariableDeclarator") names.push(...boundNames(node.id));
    if (node.type === "AssignmentExpression" && node.left.type === "Identifier") names.push(node.left.name);
  });
  return names.includes("arguments");
}

/**
 * Turns `({ x }, y = 1)` into `(_argument0, _argument1 = void 0, ...{ _: [{ x }, y = 1] = [_argument0, _argument1] })`.
 * The function keeps its kind and its length, and the parameters keep their scope and their order.
 */
function rewriteParameters(target: FunctionNode, contract: string, list: string, writer: Writer): void {
  const { edits, names, source } = writer;
  const parameters = parametersOf(target);
  const last = parameters.at(-1)!;
  const rest = last.type === "RestElement" ? last : undefined;
  const fixed = parameters.slice(0, rest ? -1 : undefined);
  const fresh = fixed.map((_, index) => names.local(`argument${index}`));
  const more = names.local("more");
  const firstDefault = fixed.findIndex((parameter) => partsOf(parameter).fallback);
  const declared = fresh.map((name, index) => (index === firstDefault ? `${UNCOUNTED} ${name} = void 0` : name));

  for (const parameter of fixed) {
    const pattern = partsOf(parameter).pattern as Node & { typeAnnotation?: Node | null; optional?: boolean };
    const typeStart = pattern.typeAnnotation?.start ?? pattern.end;
    const start = pattern.optional ? source.code.lastIndexOf("?", typeStart) : typeStart;
    if (start < pattern.end) edits.replace({ start, end: pattern.end }, "");
  }
  const range = { start: parameters[0]!.start, end: fixed.at(-1)?.end ?? last.start };
  const closing = `] = [${fresh.join(", ")}]${rest ? `, ...${more}` : ""} }`;
  if (fixed.length > 0) edits.wrap(range, `${declared.join(", ")}, ...{ _: [`, closing, sizeOf(target));

  if (!rest) {
    // Nothing may follow a rest parameter, not even a comma.
    const comma = /(?:\s|\/\*[^]*?\*\/|\/\/.*)*,/y;
    comma.lastIndex = range.end;
    if (comma.test(source.code)) edits.replace({ start: range.end, end: comma.lastIndex }, "");
    return writer.wrapBody(target, uncounted(`const ${list} = [${fresh.join(", ")}];`));
  }

  // The user's rest parameter becomes a variable where it stands, with all that is in its pattern: the head of the
  // function now ends before it, and the old body is a block after it.
  const { argument } = rest;
  const body = target.body!;
  const extra = fixed.length > 0 ? `${contract}.rest(${more})` : more;
  const head = `${fixed.length > 0 ? "" : `...${more}`})${target.type === "ArrowFunctionExpression" ? " =>" : ""} {`;
  edits.replace({ start: range.end, end: argument.start }, `${head} ${directivesOf(body, source.code)}var `);
  const all = uncounted(`const ${list} = [${[...fresh, `...${extra}`].join(", ")}];`);
  edits.replace({ start: argument.end, end: body.start }, ` = [...${extra}]; ${all} `);
  edits.wrap(body, "", " }", sizeOf(target) + 0.5);
  writer.wrapBody(target, "");
  writer.blocks.set(target, contract);
}

/** A body's directives, such as `"use server"`, to repeat where the function's body now starts. */
function directivesOf(body: Node, code: string): string {
  const directives = (statementsOf(body) ?? []).filter(isDirective);
  return directives.map(({ start, end }) => `${code.slice(start, end)}; `).join("");
}
