import type MagicString from "magic-string";
import type { Program } from "oxc-parser";
import type { Plan } from "../plan/plan.js";
import { type Node, type Range, isDirective, startOf } from "../source/tree.js";
import { writeClass } from "./class.js";
import { writeFunction } from "./function.js";
import { keepHoisting } from "./hoisting.js";
import { writeType } from "./type.js";
import type { Writer } from "./writer.js";

export interface Output {
  code: string;
  mappings: string;
  /** The expressions in `code` that a compiler has nothing to do to, in order. */
  finished: Range[];
}

export function emit(program: Program, plan: Plan, format: "module" | "commonjs", writer: Writer): Output {
  for (const each of plan.types) writeType(each, writer);
  for (const each of plan.classes) writeClass(each, writer);
  for (const each of plan.functions) writeFunction(each, writer);
  for (const [body, contract] of writer.blocks) keepHoisting(body, contract, writer);

  // Directives and the comments at the top stay first. Validators load after the file's own imports, to keep their order.
  const { code } = writer.source;
  const statements: Node[] = program.body.filter((node) => !isDirective(node));
  const firstCode = statements.find(
    ({ type }) => !/^(ImportDeclaration|TSImportEqualsDeclaration|ExportAllDeclaration)$/.test(type),
  )!;
  const { runtime, others } = writer.imports.statements(format);
  writer.edits.wrap({ start: startOf(statements[0]!), end: code.length }, runtime, "", Infinity);
  writer.edits.wrap({ start: startOf(firstCode), end: code.length }, others, "", Number.MAX_VALUE);

  const output = writer.edits.apply(code);
  // Magic-string knows one kind of line break, and engines and compilers know four.
  const normal = code.replace(/\r(?!\n)|[\u2028\u2029]/g, "\n");
  const mapped: MagicString = normal === code ? output : writer.edits.apply(normal);
  const text = output.toString();
  const { mappings } = mapped.generateMap({ hires: "boundary" });
  return { code: text, mappings, finished: writer.edits.findFinished(text) };
}
