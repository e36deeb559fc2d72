import { error, warning } from "./entry.js";

export const hostProblems = {
  // Bundlers, Jest and Node.
  compiledFirst: error("VB4001", (help: string) => [
    "Another tool got this file before validated-by did, so its tags cannot take effect as written.",
    help,
  ]),
  unusableTransformer: error("VB4002", (name: string, reason: string) => [
    `The next transformer, "${name}", ${reason}.`,
    'Install the transformer that compiles your files, and name it in the option "next".',
  ]),
  importedBehindRequire: warning("VB4003", (required: string) => [
    `This file may not be checked: ${required} imports it and was loaded by require, where this Node has no hook.`,
    `Load ${required} with import, or use Node 22.15 or later.`,
  ]),
  commonJsInOldBun: warning("VB4011", () => [
    "This file is not checked: before 1.5, Bun cannot run CommonJS that comes from a plugin.",
    "Use Bun 1.5 or later, make the file an ES module, or exclude it.",
  ]),
  componentOutOfReach: warning("VB4012", (host: string) => [
    `The tags of this component are not checked: ${host} gives a file to one plugin only.`,
    "Move the tagged code to a module of its own, or exclude this file.",
  ]),
  inAstroFile: warning("VB4013", () => [
    "This tag is not checked: Astro takes the code of an .astro file apart as it compiles it.",
    "Move the tagged code to a module of its own, or exclude this file.",
  ]),
  nitroLacksPlugin: warning("VB4014", () => [
    "This tag is not checked on the server: Nuxt builds that with Nitro, which does not use Vite's plugins.",
    'In the Nuxt config, put the plugin of "validated-by/rollup" in nitro.rollupConfig.plugins.',
  ]),
  analogReadsDisk: warning("VB4015", () => [
    "This tag is not checked: Analog's default compiler reads the file from the disk.",
    "Give Analog's plugin the option fastCompile: true.",
  ]),
  runtimeOutOfReach: warning("VB4030", () => [
    "This project's checked output imports validated-by/runtime, which it cannot resolve.",
    'Install validated-by in this package, or at the root of the workspace: "pnpm add -w -D validated-by".',
  ]),

  // The command.
  wrongUsage: error("VB4101", (message: string, nearest: string | undefined, command: string) => [
    message,
    nearest ? `Did you mean "${nearest}"?` : `Run "${command} --help" for the usage.`,
  ]),
  unreadable: error("VB4102", (reason: string) => [
    `This path cannot be read: ${reason}.`,
    "Check the path and its permissions.",
  ]),
  brokenJson: error("VB4103", (fault: string) => [
    `This file is not valid JSON: ${fault}.`,
    "Correct it, and run the command again.",
  ]),
  nothingToVerify: error("VB4104", () => [
    "There is no JavaScript here, so nothing was verified.",
    "Build first, and name the folder that the build writes.",
  ]),
  noProject: error("VB4105", (help: string) => ["There is no tsconfig.json here or in a folder above.", help]),
  wrongConfigValue: error("VB4106", (key: string, expected: string) => [
    `"${key}" is not ${expected}.`,
    "Correct it, and run the command again.",
  ]),
  unwritable: error("VB4107", (reason: string) => [
    `This file cannot be written: ${reason}.`,
    "Check its permissions and the space on the disk, or run with --dry-run and make the change by hand.",
  ]),
};
