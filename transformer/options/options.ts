import { inspect } from "node:util";
import type { Problem } from "../diagnostics/catalogue.js";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { nearest } from "../../runtime/base/nearest.js";
import { globMatcher } from "../files/globs.js";
import { relativePath } from "../files/paths.js";

/** The options of every host. */
export interface Options {
  /** Whether to add checks. By default `VALIDATED_BY` decides, and then whether this is a production build. */
  enabled?: boolean | undefined;
  /** Globs, relative to the project, of the files to rewrite. By default, all outside `node_modules`. */
  include?: string | readonly string[] | undefined;
  /** Globs, relative to the project, of the files to leave alone. */
  exclude?: string | readonly string[] | undefined;
  /** `false` checks invariants only on the way out of a call. */
  entry?: boolean | undefined;
  /** `true` checks public getters too. */
  getters?: boolean | undefined;
}

/** What an option must be, in words and as a test. */
export type Shape = [expected: string, accepts: (value: unknown) => boolean];

const flag: Shape = ["true or false", (value) => typeof value === "boolean"];
const globs: Shape = [
  "a glob or a list of globs",
  (value) => [value].flat().every((glob) => typeof glob === "string" && glob !== ""),
];
const shapes: Record<keyof Options, Shape> = {
  enabled: flag,
  include: globs,
  exclude: globs,
  entry: flag,
  getters: flag,
};

const show = (value: unknown): string => inspect(value, { depth: 1, breakLength: Infinity, maxStringLength: 80 });

/** What is wrong with `options`, each with the option's name. `extra` holds the options of one host alone. */
export function optionProblems(options: unknown, extra: Record<string, Shape> = {}): [string, Problem][] {
  if (options === undefined) return [];
  if (typeof options !== "object" || options === null || Array.isArray(options))
    return [["options", ["wrongOption", "options", show(options), "an object"]]];
  const known = new Map(Object.entries({ ...shapes, ...extra }));
  return Object.entries(options).flatMap(([name, value]): [string, Problem][] => {
    const shape = known.get(name);
    if (!shape) return [[name, ["unknownOption", name, nearest(name, known.keys()), [...known.keys()]]]];
    return value === undefined || shape[1](value) ? [] : [[name, ["wrongOption", name, show(value), shape[0]]]];
  });
}

/** Throws unless `options` are right. `where` is the place to show: a config file, or the entry that was given them. */
export function assertOptions(options: unknown, where: string, extra?: Record<string, Shape>): void {
  const problems = optionProblems(options, extra);
  if (problems.length > 0) throw new DiagnosticError(problems.map(([, problem]) => diagnose(topOf(where), ...problem)));
}

/** A test of whether the file at a path is ours to rewrite: a source file that `include` and `exclude` let through. */
export function fileFilter({ include, exclude }: Options, root: string): (file: string) => boolean {
  const includes = [include ?? []].flat();
  const included = include === undefined ? () => true : globMatcher(includes, root);
  const excluded = globMatcher([exclude ?? []].flat(), root);
  const askedForByName = globMatcher(
    includes.filter((glob) => glob.includes("node_modules")),
    root,
  );
  return (file) => {
    if (!/\.([cm]?[jt]s|[jt]sx)$/i.test(file) || /\.d\.([cm]?|[^./\\]+\.)ts$/i.test(file)) return false;
    const relative = relativePath(root, file);
    if (relative.split("/").includes("node_modules") && !askedForByName(relative)) return false;
    return included(relative) && !excluded(relative);
  };
}
