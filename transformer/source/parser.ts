// Loads oxc-parser, on first use: most files have no tag.
//
// Its entry is an ES module, and `require()` of one fails inside Yarn's zip files on Node 20, and inside a load hook on
// Deno and on some versions of Node. So its native addon is loaded directly, and the entry only where there is none.
// That relies on the form of the addon's result, so the version is pinned, and a test compares the two.
import { createRequire } from "node:module";
import type { Comment, OxcError, ParserOptions, Program } from "oxc-parser";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";

export interface ParseResult {
  /** It is made when it is first read. */
  readonly program: Program;
  comments: Comment[];
  errors: OxcError[];
  module: { hasModuleSyntax: boolean };
}

interface Parser {
  /** The addon, or the package's entry. */
  file: string;
  parseSync(
    name: string,
    code: string,
    options: ParserOptions,
  ): Omit<ParseResult, "program"> & { program: Program | string };
}

let parser: Parser | undefined;

export function parseSync(code: string, options: ParserOptions): ParseResult {
  // Reading a field frees the addon's copy of it, so all are read.
  const { program, comments, errors, module } = (parser ??= load()).parseSync("file", code, options);
  let tree: Program | undefined;
  return {
    get program() {
      return (tree ??= typeof program === "string" ? revive(program) : program);
    },
    comments,
    errors,
    module,
  };
}

/** A file that exports `parseSync`, for another process to load. */
export const parserFile = (): string => (parser ??= load()).file;

function load(): Parser {
  const causes: unknown[] = [];
  const orNoteCause = <T>(action: () => T): T | undefined => {
    try {
      return action();
    } catch (error) {
      return void causes.push(error);
    }
  };
  const manifest = orNoteCause(() => createRequire(import.meta.filename).resolve("oxc-parser/package.json"));
  if (manifest) {
    const require = createRequire(manifest);
    const optional = Object.keys(orNoteCause(() => require(manifest).optionalDependencies) ?? {});
    const addons = optional.filter((name) => `${name}-`.includes(`-${process.platform}-${process.arch}-`));
    for (const name of [...addons, "oxc-parser"]) {
      const found = orNoteCause((): Parser => ({ file: require.resolve(name), parseSync: require(name).parseSync }));
      if (found) return found;
    }
  }
  // An addon that is there and will not load says more than one that is missing.
  const cause = causes.find((each) => (each as { code?: string }).code === "ERR_DLOPEN_FAILED") ?? causes[0];
  throw new DiagnosticError([diagnose(topOf("oxc-parser"), "noParser", String((cause as Error).message ?? cause))]);
}

/** The tree comes as JSON, with the paths of the literals whose values JSON cannot hold. */
function revive(json: string): Program {
  const { node: program, fixes } = JSON.parse(json) as { node: Program; fixes: string[][] };
  for (const path of fixes) {
    const literal = path.reduce((node: any, key) => node[key], program);
    try {
      literal.value = literal.bigint ? BigInt(literal.bigint) : new RegExp(literal.regex.pattern, literal.regex.flags);
    } catch {
      // As in ESTree, the value of a pattern that this engine cannot compile stays `null`.
    }
  }
  return program;
}
