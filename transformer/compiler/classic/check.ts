import type ts from "typescript";
import { type Diagnostic, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { idleIncludes } from "../../options/idle-includes.js";
import { createSource } from "../../source/source.js";
import { ourEntry } from "../settings.js";
import { readSolution } from "./build.js";
import type { CompilerHost, Program, TypeScript } from "./internals.js";
import { isOwn, openProject, pathOf } from "./project.js";
import { checkerOf } from "./type-check.js";

/** What is wrong with the tags of a project and of those it refers to, whatever the mode. */
export function checkWithClassic(ts: TypeScript, configFile: string): Diagnostic[] {
  const found: Diagnostic[] = [];
  const report = ({ file, start = 0, length = 0, messageText }: ts.Diagnostic): void => {
    const place = file
      ? createSource(file.text, file.fileName).place({ start, end: start + length })
      : topOf(configFile);
    found.push(diagnose(place, "brokenConfig", ts.flattenDiagnosticMessageText(messageText, " ")));
  };
  for (const config of readSolution(ts, configFile, report).values()) {
    const errors = ts.getConfigFileParsingDiagnostics(config);
    if (errors.length > 0) errors.forEach(report);
    else found.push(...checkProject(ts, config));
  }
  return found;
}

function checkProject(ts: TypeScript, config: ts.ParsedCommandLine): Diagnostic[] {
  const options = { ...config.options, plugins: [], noCheck: false };
  // Spreading loses this one, which is not enumerable.
  Object.defineProperty(options, "configFile", { value: config.options.configFile });
  const host: CompilerHost = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  // As an editor does, so that the projects referred to need not have been built.
  host.useSourceOfProjectReferenceRedirect = () => true;
  const { fileNames: rootNames, projectReferences } = config;
  const program = ts.createProgram({ rootNames, options, host, projectReferences }) as Program;
  const project = openProject(ts, program, host, ourEntry(config.options.plugins));

  const sources = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const own = sources.filter((file) => isOwn(project, file));
  const upstream = sources.filter((file) => program.isSourceOfProjectReferenceRedirect(file.fileName));
  const checker = checkerOf(project, [...own, ...upstream], { lineage: true });
  const { settings } = project;
  const names = sources.map((file) => pathOf(project, file));
  return settings.problems.concat(
    idleIncludes(settings.options, settings.root, settings.configFile, names),
    own.flatMap((file) => [
      ...(project.tagged.has(file) ? project.rewritten(file).diagnostics : []),
      ...checker.diagnostics(pathOf(project, file)),
    ]),
  );
}
