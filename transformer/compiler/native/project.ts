import path from "node:path";
import { type Analysis, analyse } from "../../analyse.js";
import { generate } from "../../generate.js";
import { readText } from "../../files/text.js";
import type { Build } from "../../mode.js";
import { type RewriteOptions, type RewriteResult, mayHaveTags } from "../../rewrite.js";
import { moduleFormat } from "../module-format.js";
import type { Finding } from "../probes/findings.js";
import { HELPERS, HELPERS_FILE } from "../probes/helpers.js";
import type { Purpose } from "../probes/probe-text.js";
import { type ProbedProgram, type TagChecker, tagChecker } from "../probes/type-check.js";
import { type Settings, ourEntry, readSettings } from "../settings.js";
import type { Api, Native, NativeConfig, NativeDiagnostic, NativeProgram } from "./api.js";
import { type Solution, configChain } from "./configs.js";

export interface TaggedFile {
  fileName: string;
  text: string;
  analysed(): Analysis;
  rewritten(): RewriteResult;
}

/** A program of TypeScript 7, with what is known of its tags. */
export interface NativeProject {
  native: Native;
  api: Api;
  configFile: string;
  config: NativeConfig;
  program: NativeProgram;
  settings: Settings;
  /** The source files that the options let be rewritten, and those of them that may hold tags. */
  own: TaggedFile[];
  tagged: TaggedFile[];
  /** The API reads the projects referred to from their sources, as an editor does. */
  upstream: Set<string>;
}

const [COMMONJS, ES2022, ESNEXT] = [1, 7, 99];
const isDeclaration = (name: string): boolean => /\.d\.([cm]?|[^./]+\.)ts$/.test(name);

export function openProject(
  native: Native,
  api: Api,
  { projects }: Solution,
  configFile: string,
  build?: Build,
): NativeProject {
  const config = projects.get(configFile)!;
  const chain = configChain(configFile);
  const plugins = [...chain.values()].map((raw) => raw.compilerOptions?.plugins).find((list) => list !== undefined);
  const settings = readSettings(ourEntry(plugins), path.dirname(configFile), [...chain.keys()], build);
  const upstream = new Set<string>();
  for (const [file, other] of projects) {
    if (file === configFile) break;
    for (const name of other.fileNames) upstream.add(name);
  }
  for (const name of config.fileNames) upstream.delete(name);

  const program = createProgram({ native, api, config });
  const project: NativeProject = { native, api, configFile, config, program, settings, upstream, own: [], tagged: [] };
  for (const name of program.getSourceFileNames()) {
    if (upstream.has(name) || !settings.accepts(name) || program.getSourceFileMetadata(name)?.isFromExternalLibrary)
      continue;
    project.own.push(sourceOf(project, name));
  }
  project.tagged = project.own.filter(({ text }) => mayHaveTags(text));
  return project;
}

export function sourceOf({ native, program, config, settings }: NativeProject, fileName: string): TaggedFile {
  const text = readText(fileName);
  const format = (): RewriteOptions["format"] =>
    moduleFormat({
      fileName,
      isModule: Boolean(program.getSourceFile(fileName)?.externalModuleIndicator),
      impliedNodeFormat: program.getSourceFileMetadata(fileName)?.impliedNodeFormat,
      module: (config.options.module as number | undefined) ?? ES2022,
      outFile: false,
    });
  const isGlobal = (name: string): boolean =>
    program.getProject().checker.resolveName(name, native.SymbolFlags.Value) !== undefined;
  const options = {
    ...settings.options,
    root: settings.root,
    format: mayHaveTags(text) ? format() : undefined,
    isGlobal,
  };
  let analysis: Analysis | undefined;
  const analysed = (): Analysis => (analysis ??= analyse(text, fileName, options));
  return { fileName, text, analysed, rewritten: () => generate(analysed(), options) };
}

/** The project's program, or one in which the files in `texts` read differently. */
export function createProgram(
  { native, api, config }: Pick<NativeProject, "native" | "api" | "config">,
  texts: [name: string, text: string][] = [],
  addedRoots: string[] = [],
  options: object = {},
): NativeProgram {
  const request = {
    rootFiles: [...config.fileNames, ...addedRoots],
    compilerOptions: { ...config.options, ...options },
    options: { projectReferences: config.projectReferences },
  };
  const fileSystem = texts.length > 0 ? native.createFileSystemLayer(texts) : undefined;
  return api.createSnapshot({ fileSystem, createPrograms: [request] }).operation.createdPrograms[0]!;
}

export function findingOf(native: Native, diagnostic: NativeDiagnostic): Finding {
  const { pos, end, code } = diagnostic;
  return { start: pos, length: end - pos, code, message: native.flattenDiagnosticMessage(diagnostic, "\n") };
}

export function checkerOf(project: NativeProject, sources: TaggedFile[], purpose: Purpose): TagChecker {
  const files = sources.map((source) => source.analysed());
  return tagChecker(files, (texts) => compile(project, texts), purpose);
}

function compile(project: NativeProject, texts: Map<string, string>): ProbedProgram {
  const helpers = path.join(project.settings.root, HELPERS_FILE);
  const variant = createProgram(project, [...texts, [helpers, HELPERS]], [helpers], { noCheck: false });
  const compiled = new Set([...project.program.getSourceFileNames(), ...project.upstream]);
  const strays = new Set(variant.getSourceFileNames().filter((name) => !compiled.has(name) && !isDeclaration(name)));
  const filesFor = (fileName: string, specifier: string): string[] =>
    [0, COMMONJS, ESNEXT].flatMap((mode) => {
      const module = variant.getResolvedModule(fileName, specifier, mode);
      return module && !module.isExternalLibraryImport ? module.resolvedFileName : [];
    });
  return {
    findings: (fileName) =>
      variant
        .getSemanticDiagnostics(fileName)
        .filter((diagnostic) => diagnostic.fileName === fileName)
        .map((diagnostic) => findingOf(project.native, diagnostic)),
    isStray: (fileName, specifier) => strays.size > 0 && filesFor(fileName, specifier).some((name) => strays.has(name)),
    resolve: (fileName, specifier) => filesFor(fileName, specifier)[0],
  };
}
