import { analyse } from "../analyse.js";
import { type Diagnostic, isError, printable } from "../diagnostics/diagnostic.js";
import { readOrExplain } from "../files/read-or-explain.js";
import { readText } from "../files/text.js";
import { relativePath } from "../paths.js";
import { type Command, PROJECT_FLAG } from "./command.js";
import { findFiles } from "./support/find-files.js";
import { type ListedMember, type ListedRule, type Listing, listingOf } from "./support/listing.js";
import { count, paint, print, printDiagnostics, table } from "./terminal.js";

export const command: Command = {
  summary: "Show each tagged class, function and type, and each member as checked or why not",
  usage: "validated-by list [-p TSCONFIG] [--json] [PATH...]",
  options: {
    project: PROJECT_FLAG,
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
    const types = listings.flatMap((listing) => listing.types);
    if (json) print(JSON.stringify({ classes, functions, types, diagnostics }, null, 2));
    else {
      show({ classes, functions, types });
      printDiagnostics(diagnostics);
    }
    return diagnostics.some(isError) ? 1 : 0;
  },
};

function show({ classes, functions, types }: Listing): void {
  const heading = (title: string, file: string, line: number): void =>
    print(`${paint("bold", printable(title))}  ${paint("dim", `${printable(file)}:${line}`)}`);
  for (const { name, file, line, validators, members } of types) {
    heading(`type ${name}`, file, line);
    for (const rule of validators) print(`  ${describeRule(rule)}`);
    const rows = members.map((each): [string, string] => [
      printable(each.name),
      [each.why ?? [], describeCall(each)].flat().join("; "),
    ]);
    print(rows.length > 0 ? `${table(rows, "    ")}\n` : "");
  }
  for (const { name, extends: parent, file, line, validators, members, callbacks = [] } of classes) {
    heading(`class ${name || "(anonymous)"}${parent ? ` extends ${parent}` : ""}`, file, line);
    for (const rule of validators) print(`  ${describeRule(rule)}`);
    const rows = callbacks.map((each): [string, string] => [
      printable(`callback in ${each.member}`),
      `${each.checked ? "checked on exit" : "not checked"} (line ${each.line})`,
    ]);
    print(`${table([...members.map(describeMember), ...rows], "    ")}\n`);
  }
  for (const { name, file, line, ...call } of functions) {
    heading(`function ${name || "(anonymous)"}`, file, line);
    for (const text of describeCall(call)) print(`  ${text}`);
    print("");
  }
  const ofTypes = types.length > 0 ? `${count(types.length, "type")}, ` : "";
  print(
    `${ofTypes}${count(classes.length, "class", "classes")} and ${count(functions.length, "function")} with checks.`,
  );
}

function describeRule({ kind, validator, parameter, field, onThrow, members }: ListedRule): string {
  const subject = field ? `field ${field}` : parameter === undefined ? kind : `parameter ${parameter + 1}`;
  return printable(
    `${subject}${onThrow ? " on a throw" : ""}${members ? ` [${members.join(", ")}]` : ""}: ${validator}`,
  );
}

/** What a call checks, besides the invariants of its own object. */
function describeCall({
  rules,
  revalidates,
  factory,
}: Pick<ListedMember, "rules" | "revalidates" | "factory">): string[] {
  const texts = rules.map(describeRule);
  if (revalidates)
    texts.push(
      printable(
        `revalidates${revalidates.when.includes("entry") ? "" : " on exit"}: ${revalidates.targets.join(", ")}`,
      ),
    );
  if (factory) texts.push(`a factory, whose objects are ${factory.checked ? "checked" : "not checked"} when it ends`);
  return texts;
}

function describeMember(member: ListedMember): [string, string] {
  const { name, kind, static: isStatic, when, why, factory } = member;
  const prefix = (isStatic ? "static " : "") + (kind === "getter" ? "get " : kind === "setter" ? "set " : "");
  const details = describeCall(member);
  const state =
    when.length > 0 ? `checked on ${when.join(" and ")}` : details.length > 0 ? "no invariant check" : "not checked";
  const invariants = isStatic && factory ? [] : [why ? `${state} (${printable(why)})` : state];
  return [printable(prefix + name), [...invariants, ...details].join("; ")];
}
