import { type Diagnostic, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { readText } from "../../files/text.js";
import { idleIncludes } from "../../options/idle-includes.js";
import { createSource } from "../../source/source.js";
import { type Native, type NativeDiagnostic, withApi } from "./api.js";
import { readSolution } from "./configs.js";
import { type NativeProject, checkerOf, openProject, sourceOf } from "./project.js";

/** What is wrong with the tags of a project and of those it refers to, whatever the mode. */
export function checkWithNative(native: Native, configFile: string): Diagnostic[] {
  const broken = (config: string, error: NativeDiagnostic): Diagnostic => {
    const { fileName, pos, end } = error;
    const place = fileName ? createSource(readText(fileName), fileName).place({ start: pos, end }) : topOf(config);
    return diagnose(place, "brokenConfig", native.flattenDiagnosticMessage(error, " "));
  };
  return withApi(native, (api) => {
    const solution = readSolution(api, configFile);
    const found = [...solution.projects].flatMap(([file, { errors }]) =>
      errors.length > 0
        ? errors.map((error) => broken(file, error))
        : checkProject(openProject(native, api, solution, file)),
    );
    return [...solution.missing.map((file) => diagnose(topOf(file), "noConfig")), ...found];
  });
}

function checkProject(project: NativeProject): Diagnostic[] {
  const { program, own, tagged, settings } = project;
  const upstream = program.getSourceFileNames().filter((name) => project.upstream.has(name));
  const checker = checkerOf(project, [...own, ...upstream.map((name) => sourceOf(project, name))], { lineage: true });
  return [
    ...settings.problems,
    ...idleIncludes(settings.options, settings.root, settings.configFile, [...program.getSourceFileNames()]),
    ...tagged.flatMap((source) => source.rewritten().diagnostics),
    ...own.flatMap(({ fileName }) => checker.diagnostics(fileName)),
  ];
}
