import path from "node:path";
import { type Diagnostic, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { projectFiles } from "../files/walk.js";
import { type Options, fileFilter } from "./options.js";
import { existingPart } from "../files/paths.js";

/**
 * A warning for each glob of `include` that matches no source file. `where` is the place to show.
 * A host that knows all the `files` of its build gives them. Several builds may share one list of globs, so a glob
 * that matches on the disk is still let through, unless the whole list matches nothing in this build.
 */
export function idleIncludes({ include }: Options, root: string, where: string, files?: string[]): Diagnostic[] {
  const globs = [include ?? []].flat().filter((glob) => !glob.startsWith("!"));
  const tests = globs.map((glob) => {
    const accepts = fileFilter({ include: glob }, root);
    // The scripts of a component or a page are named as if they were files below it.
    const names = (file: string): string[] =>
      /\.(vue|svelte|html)$/i.test(file) ? [`${file}/script.js`, `${file}/script.ts`] : [file];
    return (file: string): boolean => names(file).some(accepts);
  });
  const isUsed = tests.map((test) => files?.some(test));
  const mayBeOnDisk = !files || isUsed.includes(true);
  const startOf = (glob: string): string => existingPart(path.resolve(root, glob.replaceAll("\\", "/")));
  return globs
    .filter((glob, index) => !isUsed[index] && !(mayBeOnDisk && hasFile(startOf(glob), tests[index]!, glob)))
    .map((glob) => diagnose(topOf(where), "idleInclude", glob));
}

function hasFile(start: string, test: (file: string) => boolean, glob: string): boolean {
  for (const file of projectFiles(start, [glob])) if (test(file)) return true;
  return false;
}
