import path from "node:path";
import type ts from "typescript";
import { readConfig } from "../../../compiler/classic/build.js";
import type { CompilerHost, TypeScript } from "../../../compiler/classic/internals.js";
import { type Compiler, loadCompiler } from "../../../compiler/locate.js";
import { type Api, type Native, type NativeConfig, withApi } from "../../../compiler/native/api.js";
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

/** Gives the types of some files. Only those, what they import and the project's declarations are read. */
export type OpenTypes = (files: string[]) => Types;

/** `open` works until `use` returns. A further call of it parses only the files that are new. */
export function withTypes<Result>(
  compiler: Compiler,
  config: string | undefined,
  use: (open: OpenTypes) => Result,
): Result {
  if ("classic" in compiler) return use(classicOpener(compiler.classic, config));
  return withApi(compiler.native, (api) => use((files) => openNative(compiler.native, api, config, files)));
}

function classicOpener(ts: TypeScript, configFile: string | undefined): OpenTypes {
  const config = configFile === undefined ? undefined : readConfig(ts, configFile, () => {});
  const options = { ...(config?.options ?? ts.convertCompilerOptionsFromJson(DEFAULTS, ".").options), ...FORCED };
  const host: CompilerHost = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  host.useSourceOfProjectReferenceRedirect = () => true;
  const parsed = new Map<string, ts.SourceFile | undefined>();
  const parse = host.getSourceFile;
  host.getSourceFile = (file, ...rest) => {
    if (!parsed.has(file)) parsed.set(file, parse(file, ...rest));
    return parsed.get(file);
  };
  return (files) => {
    const rootNames = [...files, ...(config?.fileNames.filter(isAmbient) ?? [])];
    const program = ts.createProgram({ rootNames, options, host, projectReferences: config?.projectReferences });
    return {
      ...flagsOf(ts),
      checker: program.getTypeChecker(),
      sourceFile: (file) => program.getSourceFile(file),
      modifiersOf: ts.getCombinedModifierFlags,
    };
  };
}

function openNative(native: Native, api: Api, configFile: string | undefined, files: string[]): Types {
  type Parse = (json: object, where: { configDirectory: string }) => NativeConfig;
  const parser = api as Api & { parseJsonConfigFileContent: Parse };
  const parsed = configFile
    ? api.parseConfigFile(configFile)
    : parser.parseJsonConfigFileContent({ compilerOptions: DEFAULTS, files }, { configDirectory: path.resolve(".") });
  const config = { ...parsed, fileNames: [...new Set([...files, ...parsed.fileNames.filter(isAmbient)])] };
  const program = createProgram({ native, api, config }, [], [], FORCED);
  return {
    ...flagsOf(native as Native & Flags),
    checker: program.getProject().checker as unknown as ts.TypeChecker,
    sourceFile: (file) => program.getSourceFile(file) as ts.SourceFile | undefined,
    modifiersOf: (node) => (node as { modifierFlags?: number }).modifierFlags ?? 0,
  };
}

function flagsOf({ TypeFlags, SymbolFlags, ModifierFlags, ElementFlags, ObjectFlags }: Flags): Flags {
  return { TypeFlags, SymbolFlags, ModifierFlags, ElementFlags, ObjectFlags };
}
