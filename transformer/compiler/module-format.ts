import { packageType } from "../files/package-type.js";
import type { RewriteOptions } from "../rewrite.js";

/** `ModuleKind`, whose numbers are the same in every TypeScript. */
const [COMMONJS, ES2015, ESNEXT, NODE16, NODENEXT] = [1, 5, 99, 100, 199];

export interface FormatFacts {
  fileName: string;
  /** Whether the compiler takes the file for a module, which `moduleDetection` can force. */
  isModule: boolean;
  impliedNodeFormat: number | undefined;
  /** The `module` option, after defaults. */
  module: number;
  outFile: boolean;
}

/** How a file with no `import` or `export` can load the runtime, if its name and text do not tell. */
export function moduleFormat(facts: FormatFacts): RewriteOptions["format"] {
  const { fileName, isModule, impliedNodeFormat, module } = facts;
  if (facts.outFile) return isModule ? "module" : "script";
  if (module >= NODE16 && module <= NODENEXT) return impliedNodeFormat === ESNEXT ? "module" : "commonjs";
  if (module === COMMONJS) return "commonjs";
  if (isModule) return "module";
  return module >= ES2015 && packageType(fileName) === "module" ? "module" : "script";
}
