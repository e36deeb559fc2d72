import type ts from "typescript";
import type { Rewritten } from "../../pipeline/source-maps.js";
import { restoreMap } from "../source-maps.js";
import type { Emit, Program, SourceFile } from "./internals.js";
import { mask, mayMask } from "./masks.js";
import { type ClassicProject, sharedAmong } from "./project.js";
import { skipNeedlessInference } from "./shortcuts.js";
import { createVariant } from "./variant.js";

type Transformer = NonNullable<ts.CustomTransformers["before"]>[number];
type WrittenFile = Parameters<ts.WriteFileCallback>;

const JAVASCRIPT_ONLY = 0;

/**
 * The user's own program still decides what is written and where, and still writes the declarations.
 * Only the text of a tagged file's JavaScript and map is swapped, for that of a second program over the rewritten text.
 */
export function emitWithChecks(project: ClassicProject, emit: Emit): Emit {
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
    // Another transformer has to see the checks as they are, and the files in their order.
    const alone = !transformers?.before?.length && !transformers?.after?.length;
    const emitterFor = alone && mayMask(project.ts, program.getCompilerOptions()) ? masked : whole;
    const outputs = new Map<string, WrittenFile>();
    const diagnostics: ts.Diagnostic[] = [];

    function swap(...[name, , bom, , files = []]: WrittenFile): void {
      if (!outputs.has(name)) {
        // `files` are the transformed ones, not the program's.
        const { fileName } = files[0]!;
        const variant = emitterFor(bundled ? [...tagged][0]! : program.getSourceFile(fileName)!);
        const file = bundled ? undefined : variant.getSourceFile(fileName);
        const keep: ts.WriteFileCallback = (...output) => void outputs.set(output[0], output);
        diagnostics.push(...variant.emit(file, keep, token, JAVASCRIPT_ONLY, transformers).diagnostics);
      }
      const output = outputs.get(name);
      if (!output) throw new Error(`validated-by: TypeScript did not emit ${name} from the rewritten source.`);
      const sources = files.filter((file) => !file.fileName.endsWith(".json"));
      const rewritten = sources.map((file) => rewrittenOf(program.getSourceFile(file.fileName)));
      const onError = (reason: string): void => void diagnostics.push(couldNotWrite(project, name, reason));
      write(name, restoreMap(name, output[1], rewritten), bom, onError, files, output[5]);
    }

    // Untagged files go first where they can: a second program makes V8 compile much of the compiler again.
    const held: WrittenFile[] = [];
    const hold: ts.WriteFileCallback = (...output) => {
      const [name, , , , files] = output;
      if (!files?.[0] || !/\.[cm]?jsx?(\.map)?$/i.test(name) || !isSwapped(files[0])) write(...output);
      else if (alone && !target) held.push(output);
      else swap(...output);
    };
    const result = emit(target, hold, token, emitOnly, emptying(isSwapped, transformers), ...rest);
    for (const output of held) swap(...output);
    return diagnostics.length > 0 ? { ...result, diagnostics: [...result.diagnostics, ...diagnostics] } : result;
  };
}

function couldNotWrite({ ts }: ClassicProject, name: string, reason: string): ts.Diagnostic {
  return ts.createCompilerDiagnostic(ts.Diagnostics.Could_not_write_file_0_Colon_1, name, reason);
}

function createEmitter(project: ClassicProject, files: SourceFile[], masks: boolean): Program {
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
