import path from "node:path";
import { analyse } from "../analyse.js";
import { readText } from "../compiler/native/configs.js";
import { ourEntry, readSettings } from "../compiler/settings.js";
import { type Diagnostic, DiagnosticError, diagnose, printable, topOf } from "../diagnostics/diagnostic.js";
import { readOrExplain } from "../files/read-or-explain.js";
import { type Options, fileFilter, relativePath } from "../options.js";
import type { Command } from "./command.js";
import { type ListedMember, type ListedRule, type Listing, listingOf } from "./support/listing.js";
import { compilerOption, findTsconfigs, sourcesBelow, sourcesOf } from "./support/tsconfig.js";
import { count, paint, print, printDiagnostics, table } from "./terminal.js";

export const command: Command = {
  summary: "Show each tagged class and function, and each member as checked or why not",
  usage: "validated-by list [-p TSCONFIG] [--json] [PATH...]",
  options: {
    project: { type: "string", short: "p", value: "TSCONFIG", description: "The tsconfig file, or its folder" },
    json: { type: "boolean", description: "Print JSON" },
  },
  positionals: true,
  run({ project, json }, paths) {
    const listings: Listing[] = [];
    const diagnostics: Diagnostic[] = [];
    for (const [absolute, options] of findFiles(project as string | undefined, paths)) {
      const code = readOrExplain(absolute, () => readText(absolute));
      const file = relativePath(process.cwd(), absolute);
      const analysis = analyse(code, file, options);
      listings.push(listingOf(analysis, file));
      diagnostics.push(...analysis.diagnostics);
    }
    const classes = listings.flatMap((listing) => listing.classes);
    const functions = listings.flatMap((listing) => listing.functions);
    if (json) print(JSON.stringify({ classes, functions, diagnostics }, null, 2));
    else {
      show({ classes, functions });
      printDiagnostics(diagnostics);
    }
    return diagnostics.some(({ severity }) => severity === "error") ? 1 : 0;
  },
};

/** The files below `paths`, or with none those of the tsconfig, each with the options of its project. */
function findFiles(project: string | undefined, paths: string[]): Map<string, Options> {
  const configs = findTsconfigs(project);
  if (configs.length === 0 && paths.length === 0) {
    const help = 'Name one with -p, or name the folders to read, as in "validated-by list src".';
    throw new DiagnosticError([diagnose(topOf(process.cwd()), "noProject", help)]);
  }
  const owners = new Map<string, Options | undefined>();
  for (const config of configs) {
    const entry = ourEntry(compilerOption(config, "plugins"));
    const { options, accepts, problems } = readSettings(entry, path.dirname(config.file), [...config.chain.keys()]);
    if (problems.length > 0) throw new DiagnosticError(problems);
    for (const file of sourcesOf(config)) owners.set(file, accepts(file) ? options : undefined);
  }
  const named = paths.flatMap((each) => sourcesBelow(path.resolve(each))).filter(fileFilter({}, process.cwd()));
  return new Map(
    (paths.length > 0 ? named : [...owners.keys()]).flatMap((file): [string, Options][] => {
      const options = owners.has(file) ? owners.get(file) : {};
      return options ? [[file, options]] : [];
    }),
  );
}

function show({ classes, functions }: Listing): void {
  const heading = (title: string, file: string, line: number): void =>
    print(`${paint("bold", printable(title))}  ${paint("dim", `${printable(file)}:${line}`)}`);
  for (const { name, extends: parent, file, line, validators, members } of classes) {
    heading(`class ${name || "(anonymous)"}${parent ? ` extends ${parent}` : ""}`, file, line);
    for (const rule of validators) print(`  ${describeRule(rule)}`);
    print(`${table(members.map(describeMember), "    ")}\n`);
  }
  for (const { name, file, line, rules } of functions) {
    heading(`function ${name || "(anonymous)"}`, file, line);
    print(`${rules.map((rule) => `  ${describeRule(rule)}`).join("\n")}\n`);
  }
  print(`${count(classes.length, "class", "classes")} and ${count(functions.length, "function")} with checks.`);
}

function describeRule({ kind, validator, parameter, field }: ListedRule): string {
  const subject = field ? `field ${field}` : parameter === undefined ? kind : `parameter ${parameter + 1}`;
  return printable(`${subject}: ${validator}`);
}

function describeMember({ name, kind, static: isStatic, when, why, rules }: ListedMember): [string, string] {
  const prefix = (isStatic ? "static " : "") + (kind === "getter" ? "get " : kind === "setter" ? "set " : "");
  const state =
    when.length > 0 ? `checked on ${when.join(" and ")}` : rules.length > 0 ? "no invariant check" : "not checked";
  return [printable(prefix + name), [why ? `${state} (${why})` : state, ...rules.map(describeRule)].join("; ")];
}
