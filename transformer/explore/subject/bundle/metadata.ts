import { readConfig } from "../../../compiler/classic/build.js";
import { packageType } from "../../../files/package-type.js";
import { compilerFor } from "../types/open.js";

/** Gives a file as JavaScript. */
export type Transpile = (code: string, fileName: string) => string;

/** It is `undefined` unless the tsconfig has `emitDecoratorMetadata` and its TypeScript is 5 or 6. */
export async function metadataTranspiler(config: string | undefined): Promise<Transpile | undefined> {
  const compiler = config === undefined ? undefined : await compilerFor(config);
  if (!compiler || !("classic" in compiler)) return undefined;
  const ts = compiler.classic;
  const options = readConfig(ts, config!, () => {})?.options;
  if (!options?.emitDecoratorMetadata) return undefined;
  return (code, fileName) => {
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
  };
}
