#!/usr/bin/env node
import { parseArgs } from "node:util";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { nearest } from "../../runtime/base/nearest.js";
import { version } from "../files/version.js";
import type { Command, Flag, Values } from "./command.js";
import { print, printDiagnostics, table } from "./terminal.js";

const names = ["build", "check", "verify", "list", "explore", "init"];
const helpFlag: Flag = { type: "boolean", short: "h", description: "Show this help" };

/** Each command is loaded only when asked for, so that none pays for another's compiler or parser. */
async function load(name: string): Promise<Command> {
  return ((await import(`./${name}.js`)) as { command: Command }).command;
}

async function overview(): Promise<string> {
  const rows = await Promise.all(
    names.map(async (name): Promise<[string, string]> => [name, (await load(name)).summary]),
  );
  const flags = table([
    ["-h, --help", "Show this help, or a command's"],
    ["-v, --version", "Show the version"],
  ]);
  return `Usage: validated-by COMMAND [OPTIONS]\n\nCommands:\n${table(rows)}\n\nOptions:\n${flags}`;
}

function help({ summary, usage, notes }: Command, flags: Record<string, Flag>): string {
  const rows = Object.entries(flags).map(([name, { type, short, value, description }]): [string, string] => [
    `${short ? `-${short},` : "   "} --${name}${type === "string" ? ` ${value ?? name.toUpperCase()}` : ""}`,
    description,
  ]);
  return `${summary}\n\nUsage: ${usage}\n\nOptions:\n${table(rows)}${notes ? `\n\n${notes}` : ""}`;
}

function misuse(message: string, suggestion: string | undefined, name?: string): DiagnosticError {
  const line = name ? `validated-by ${name}` : "validated-by";
  return new DiagnosticError([diagnose(topOf(line), "wrongUsage", message, suggestion, line)]);
}

/** Parses leniently and judges here, because the messages of `parseArgs` differ between versions of Node. */
function parse(name: string, command: Command, flags: Record<string, Flag>, args: string[]): [Values, string[]] {
  const { values, positionals, tokens } = parseArgs({ args, options: flags, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind === "positional" && !command.positionals)
      throw misuse(`The argument "${token.value}" is not expected.`, undefined, name);
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(flags, token.name)) {
      const known = Object.keys(flags).map((flag) => `--${flag}`);
      throw misuse(`There is no option ${token.rawName}.`, nearest(token.rawName, known), name);
    }
    const given = token.value !== undefined && (token.inlineValue || !token.value.startsWith("-"));
    if (given !== (flags[token.name]?.type === "string"))
      throw misuse(`The option ${token.rawName} ${given ? "takes no" : "needs a"} value.`, undefined, name);
  }
  return [values, positionals];
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === "help" && args[0]) return main([args[0], "--help"]);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) {
    print(await overview(), name ? process.stdout : process.stderr);
    return name ? 0 : 1;
  }
  if (name === "--version" || name === "-v") {
    print(version());
    return 0;
  }
  if (!names.includes(name))
    throw misuse(`There is no command "${name}".`, nearest(name, [...names, "--help", "--version"]));

  const command = await load(name);
  const flags = { ...command.options, help: helpFlag };
  try {
    const [values, positionals] = parse(name, command, flags, args);
    if (!values.help) return await command.run(values, positionals);
  } catch (error) {
    return refuse(error, command.errorStatus);
  }
  print(help(command, flags));
  return 0;
}

function refuse(error: unknown, status = 1): number {
  if (!(error instanceof DiagnosticError)) throw error;
  printDiagnostics(error.diagnostics);
  return status;
}

// A reader such as `head` may close the pipe early, which is no failure of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

main(process.argv.slice(2))
  .catch(refuse)
  .then((status) => {
    process.exitCode = status;
  });
