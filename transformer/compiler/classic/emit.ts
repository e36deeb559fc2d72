import type ts from "typescript";
import { type Rewritten, restoreMap } from "../source-maps.js";
import type { Emit, Program, SourceFile } from "./internals.js";
import { mask, mayMask } from "./masks.js";
import { type Project, sharedAmong } from "./project.js";
import { skipNeedlessInference } from "./shortcuts.js";
import { createVariant } from "./variant.js";

type Transformer = NonNullable<ts.CustomTransformers["before"]>[number];

const JAVASCRIPT_ONLY = 0;

/**
 * The user's own program still decides what is written, where and in what order, and still writes the declarations.
 * Only the text of a tagged file's JavaScript and map is swapped, for that of a second program over the rewritten text.
 */
export function emitWithChecks(project: Project, emit: Emit): Emit {
  const { program, tagged } = project;
  const bundled = Boolean(program.getCompilerOptions().outFile);
  const emitters = (masks: boolean) =>
    sharedAmong(project, (files) => createEmitter(project, bundled ? [...tagged] : files, masks));
  const [masked, whole] = [emitters(true), emitters(false)];

  function rewrittenOf(file: SourceFile | undefined): Rewritten | undefined {
    if (!file || !tagged.has(file)) return undefined;
    const { code, map } = project.rewritten(file);
    return map ? { original: file.text, code, map } : undefined;
  }
  const isSwapped = (file: SourceFile): boolean =>
    bundled ? [...tagged].some(rewrittenOf) : rewrittenOf(program.getSourceFile(file.fileName)) !== undefined;

  return (target, write = program.writeFile, token, emitOnly, transformers, ...rest) => {
    if (emitOnly) return emit(target, write, token, emitOnly, transformers, ...rest);
    const emitterFor = mayMask(project.ts, program.getCompilerOptions(), transformers) ? masked : whole;
    const outputs = new Map<string, Parameters<ts.WriteFileCallback>>();
    const diagnostics: ts.Diagnostic[] = [];

    const swap: ts.WriteFileCallback = (name, text, bom, onError, files, data) => {
      if (!files?.[0] || !/\.[cm]?jsx?(\.map)?$/i.test(name) || !isSwapped(files[0]))
        return write(name, text, bom, onError, files, data);
      if (!outputs.has(name)) {
        // `files` are the transformed ones, not the program's.
        const variant = emitterFor(bundled ? [...tagged][0]! : program.getSourceFile(files[0].fileName)!);
        const file = bundled ? undefined : variant.getSourceFile(files[0].fileName);
        const keep: ts.WriteFileCallback = (...output) => void outputs.set(output[0], output);
        diagnostics.push(...variant.emit(file, keep, token, JAVASCRIPT_ONLY, transformers).diagnostics);
      }
      const output = outputs.get(name);
      if (!output) throw new Error(`validated-by: TypeScript did not emit ${name} from the rewritten source.`);
      const sources = files.filter((file) => !file.fileName.endsWith(".json"));
      const rewritten = sources.map((file) => rewrittenOf(program.getSourceFile(file.fileName)));
      write(name, restoreMap(name, output[1], rewritten), bom, onError, files, output[5]);
    };

    const result = emit(target, swap, token, emitOnly, emptying(isSwapped, transformers), ...rest);
    return diagnostics.length > 0 ? { ...result, diagnostics: [...result.diagnostics, ...diagnostics] } : result;
  };
}

function createEmitter(project: Project, files: SourceFile[], masks: boolean): Program {
  const changed = files.map((file) => [file, project.rewritten(file)] as const).filter(([, { map }]) => map);
  const emitter = createVariant(project, {
    texts: new Map(changed.map(([file, result]) => [file, masks ? mask(result) : result.code])),
    options: { noCheck: true, noEmitOnError: false },
    followNewImports: false,
  });
  for (const [file, { code }] of changed) emitter.getSourceFile(file.fileName)!.text = code;
  skipNeedlessInference(project.ts, emitter, emitter.getSourceFile(changed[0]![0].fileName)!);
  return emitter;
}

/** Empties each file whose JavaScript will be thrown away, and hides it from other transformers: they see it once. */
function emptying(isSwapped: (file: SourceFile) => boolean, others: ts.CustomTransformers = {}): ts.CustomTransformers {
  const empty: Transformer = (context) => (file) =>
    isSwapped(file) ? context.factory.updateSourceFile(file, []) : file;
  const skipping =
    (factory: Transformer): Transformer =>
    (context) => {
      const transformer = factory(context);
      return (file: ts.SourceFile): ts.SourceFile => {
        if (isSwapped(file)) return file;
        return typeof transformer === "function" ? transformer(file) : transformer.transformSourceFile(file);
      };
    };
  const { before = [], after = [] } = others;
  return { ...others, before: [empty, ...before.map(skipping)], after: after.map(skipping) };
}
