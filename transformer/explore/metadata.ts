import { readConfig } from "../compiler/classic/build.js";
import { packageType } from "../files/package-type.js";
import { compilerFor } from "./types/open.js";

/** A file as JavaScript, if its tsconfig has `emitDecoratorMetadata` and its TypeScript is 5 or 6. */
export async function withMetadata(
  code: string,
  fileName: string,
  config: string | undefined,
): Promise<string | undefined> {
  const compiler = config === undefined ? undefined : await compilerFor(config);
  if (!compiler || !("classic" in compiler)) return undefined;
  const ts = compiler.classic;
  const options = readConfig(ts, config!, () => {})?.options;
  if (!options?.emitDecoratorMetadata) return undefined;
  const isModule = fileName.endsWith(".mts") || (!fileName.endsWith(".cts") && packageType(fileName) === "module");
  // One file alone cannot tell an interface from a class. As CommonJS, to import an interface is harmless.
  const compilerOptions = {
    ...options,
    module: isModule ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    moduleResolution: undefined,
    verbatimModuleSyntax: false,
    importHelpers: false,
  };
  return ts.transpileModule(code, { fileName, compilerOptions }).outputText;
}
