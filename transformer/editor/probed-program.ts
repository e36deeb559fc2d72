// The editor's program with probes in a few files, kept up to date from one keystroke to the next.
import type ts from "typescript";
import type { Program, SourceFile, TypeScript } from "../compiler/classic/internals.js";
import type { ClassicProject } from "../compiler/classic/project.js";
import { probedChanges } from "../compiler/classic/type-check.js";
import { unredirected, variantInput } from "../compiler/classic/variant.js";

/** Gives the project's program with these texts, by file name. It is the last one again if nothing in it has changed. */
export type ProgramWith = (project: ClassicProject, texts: Map<string, string>) => Program;

export function createProbedProgram(): ProgramWith {
  let last: { structure: unknown; options: ts.CompilerOptions; probed: Program } | undefined;
  /** The last probed form of each of the editor's files. One question may need many of them, and the next only one. */
  const trees = new WeakMap<SourceFile, SourceFile | undefined>();

  return (project, texts) => {
    const { ts, program } = project;
    // A program takes over this map from its predecessor only if it has the same files, and each import the same target.
    const [structure, options] = [program.redirectTargetsMap, program.getCompilerOptions()];
    if (last && (last.structure !== structure || last.options !== options)) last = undefined;

    const isCurrent = (file: SourceFile): boolean =>
      texts.has(file.fileName)
        ? texts.get(file.fileName) === file.text
        : unredirected(program.getSourceFileByPath(file.path!) ?? file) === unredirected(file);
    const stale = last?.probed.getSourceFiles().filter((file) => !isCurrent(file)) ?? [];
    if (last && stale.length === 0) return last.probed;

    const input = variantInput(project, probedChanges(project, texts));
    const host: ts.CompilerHost = {
      ...input.host!,
      getModuleResolutionCache: project.host.getModuleResolutionCache,
      getSourceFile(name, ...rest) {
        const own = program.getSourceFile(name);
        const kept = own ? trees.get(own) : last?.probed.getSourceFile(name);
        const tree = kept && isCurrent(kept) ? unredirected(kept) : input.host!.getSourceFile(name, ...rest);
        if (own && texts.has(own.fileName)) trees.set(own, tree);
        return tree;
      },
    };
    const probed = last ? updated(ts, last.probed, stale, { ...input, host }) : ts.createProgram({ ...input, host });
    // `updated` does not show the compiler the libraries, and from 6.0 it knows only those that it has seen.
    probed.isSourceFileDefaultLibrary = program.isSourceFileDefaultLibrary;
    last = { structure, options, probed: probed as Program };
    return last.probed;
  };
}

/** The value of `structureIsReused` when no file came or went. */
const COMPLETELY = 2;

/**
 * The successor of a program in which only the `stale` files have changed.
 *
 * To learn whether it can keep an old program's structure, the compiler looks at every file again, which in a large
 * project is most of the time that a keystroke takes. tsserver has just done that for its own program. So the compiler is
 * shown the stale files alone, and if it keeps the structure, the others are put back. `npm run bench -- editor` times it.
 */
function updated(ts: TypeScript, old: Program, stale: SourceFile[], input: ts.CreateProgramOptions): Program {
  const next = ts.createProgram({ ...input, oldProgram: { ...old, getSourceFiles: () => stale } }) as Program;
  if (next.structureIsReused !== COMPLETELY) return next;

  // These two are the program's own list and table, and no copies.
  const [files, byName] = [next.getSourceFiles() as SourceFile[], next.getFilesByNameMap()];
  const replacements = new Map(stale.map((file, index) => [file, files[index]!]));
  old.getSourceFiles().forEach((file, index) => (files[index] = replacements.get(file) ?? file));
  old.getFilesByNameMap().forEach((file, name) => byName.set(name, file && (replacements.get(file) ?? file)));
  return next;
}
