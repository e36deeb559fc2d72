import path from "node:path";
import type ts from "typescript";
import { readConfig } from "../../../compiler/classic/build.js";
import type { CompilerHost, TypeScript } from "../../../compiler/classic/internals.js";
import { type Compiler, loadCompiler } from "../../../compiler/locate.js";
import { type Native, withApi } from "../../../compiler/native/api.js";
import { createProgram } from "../../../compiler/native/project.js";
import { catalogue } from "../../../diagnostics/catalogue.js";
import { DiagnosticError } from "../../../diagnostics/diagnostic.js";
import type { Flags, Types } from "./checker.js";

/** For a project with no tsconfig. The DOM's types are left out, since they take longer to read than all the rest. */
const DEFAULTS = { target: "esnext", module: "preserve", lib: ["es2023"], jsx: "preserve", types: [] };
/** `null` must show in types, and JavaScript must be read. */
const FORCED = { strictNullChecks: true, allowJs: true, noEmit: true, plugins: [] };

const isAmbient = (file: string): boolean => /\.d\.[cm]?ts$/.test(file);

/** The TypeScript that a file can import, or else the one beside this package. */
export async function compilerFor(file: string): Promise<Compiler | undefined> {
  try {
    return await loadCompiler(file);
  } catch (error) {
    if (!(error instanceof DiagnosticError) || error.code !== catalogue.noTypeScript.code) throw error;
    return file === import.meta.filename ? undefined : compilerFor(import.meta.filename);
  }
}

/** Calls `use` with the types of `files`. Only those, what they import and the project's declarations are read. */
export function withTypes<Result>(
  compiler: Compiler,
  config: string | undefined,
  files: string[],
  use: (types: Types) => Result,
): Result {
  if ("classic" in compiler) return use(openClassic(compiler.classic, config, files));
  return withNative(compiler.native, config, files, use);
}

function openClassic(ts: TypeScript, configFile: string | undefined, files: string[]): Types {
  const config = configFile === undefined ? undefined : readConfig(ts, configFile, () => {});
  const options = { ...(config?.options ?? ts.convertCompilerOptionsFromJson(DEFAULTS, ".").options), ...FORCED };
  const host: CompilerHost = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  host.useSourceOfProjectReferenceRedirect = () => true;
  const rootNames = [...files, ...(config?.fileNames.filter(isAmbient) ?? [])];
  const program = ts.createProgram({ rootNames, options, host, projectReferences: config?.projectReferences });
  return {
    ...flagsOf(ts),
    checker: program.getTypeChecker(),
    sourceFile: (file) => program.getSourceFile(file),
    modifiersOf: ts.getCombinedModifierFlags,
  };
}

function withNative<Result>(
  native: Native,
  configFile: string | undefined,
  files: string[],
  use: (types: Types) => Result,
): Result {
  return withApi(native, (api) => {
    type Parse = (json: object, where: { configDirectory: string }) => ReturnType<typeof api.parseConfigFile>;
    const parser = api as typeof api & { parseJsonConfigFileContent: Parse };
    const parsed = configFile
      ? api.parseConfigFile(configFile)
      : parser.parseJsonConfigFileContent({ compilerOptions: DEFAULTS, files }, { configDirectory: path.resolve(".") });
    const config = { ...parsed, fileNames: [...new Set([...files, ...parsed.fileNames.filter(isAmbient)])] };
    const program = createProgram({ native, api, config }, [], [], FORCED);
    return use({
      ...flagsOf(native as Native & Flags),
      checker: program.getProject().checker as unknown as ts.TypeChecker,
      sourceFile: (file) => program.getSourceFile(file) as ts.SourceFile | undefined,
      modifiersOf: (node) => (node as { modifierFlags?: number }).modifierFlags ?? 0,
    });
  });
}

function flagsOf({ TypeFlags, SymbolFlags, ModifierFlags, ElementFlags, ObjectFlags }: Flags): Flags {
  return { TypeFlags, SymbolFlags, ModifierFlags, ElementFlags, ObjectFlags };
}
