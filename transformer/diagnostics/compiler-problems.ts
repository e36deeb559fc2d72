import { error, warning } from "./entry.js";

export const compilerProblems = {
  // Setting up.
  notAProgramTransformer: error("VB3001", () => [
    'The validated-by entry in "plugins" lacks "transformProgram", so it cannot add checks.',
    'Write it as { "transform": "validated-by/transformer", "transformProgram": true }',
  ]),
  noConfig: error("VB3002", () => [
    "There is no such tsconfig.",
    'Name the file or its folder with -p, or create one with "npx tsc --init".',
  ]),
  brokenConfig: error("VB3003", (reason: string) => [
    `TypeScript cannot use this tsconfig: ${reason}`,
    "Correct it, so that tsc accepts it too.",
  ]),
  noTypeScript: error("VB3004", () => [
    "TypeScript is not installed where this project can load it.",
    'Run "npm install --save-dev typescript".',
  ]),
  unsupportedTypeScript: error("VB3005", (version: string) => [
    `validated-by cannot drive TypeScript ${version}.`,
    "Install 5.4 to 6, or 7.1 or later.",
  ]),
  mayBeSkipped: warning("VB3006", (version: string) => [
    `TypeScript ${version} skips this project under -b while it is up to date, even when the mode has changed.`,
    'Set "incremental": true, or set "enabled" in the validated-by entry.',
  ]),

  // The types of tags.
  wrongSubject: error("VB3101", (validator: string, subject: string, reason: string) => [
    `${validator} cannot validate ${subject}. ${reason}`,
    "Name a function that takes what it is given here, or a Standard Schema.",
  ]),
  asyncByType: error("VB3102", (validator: string) => [
    `${validator} returns a promise, and a check cannot wait for one.`,
    "Make the validator synchronous.",
  ]),
  factoryByType: error("VB3103", (validator: string) => [
    `${validator} returns a function, not a verdict.`,
    `If it makes a validator, call it in the tag: ${validator}(...)`,
  ]),
  typeErrorInTag: error("VB3104", (reason: string, code: number) => [
    `${reason} (TS${code})`,
    "A tag is type-checked like the code around it.",
  ]),
  unknownInheritedMember: error("VB3105", (name: string, nearest: string | undefined) => [
    `The class neither declares nor inherits a member "${name}".`,
    nearest ? `Did you mean "${nearest}"?` : "List only methods and setters of the class or of its ancestors.",
  ]),
  importNotCompiled: error("VB3106", (specifier: string) => [
    `The tag imports "${specifier}", which this project does not compile, so it would be missing at run time.`,
    'Add the file to "include" or "files" in the tsconfig.',
  ]),
  untaggedSubclass: warning("VB3107", (name: string) => [
    `${name} inherits invariants from a class in another file, but is not checked at the end of its constructor.`,
    "Put /** @validatedBy super */ above it.",
  ]),
  arrayByType: warning("VB3108", (validator: string) => [
    `${validator} always returns an array, and even an empty one passes, so its result can never fail.`,
    'Return a verdict: problems.length === 0 || problems.join("; "), or use every() in place of map() or filter().',
  ]),
  uncalledByType: warning("VB3109", (test: string) => [
    `${test} names a function without calling it, so this test can never fail.`,
    `Call it: ${test}()`,
  ]),
  promiseByType: warning("VB3110", (test: string) => [
    `${test} is a promise, and a check cannot wait for one, so this test can never fail.`,
    "Test something synchronous, or await it in the function's body.",
  ]),
  typeErrorBeforeProse: warning("VB3111", (reason: string, code: number) => [
    `${reason} (TS${code})`,
    "The text in backticks runs as a condition. Correct it, or start the tag with a word if all of it is prose.",
  ]),
  untaggedImplementation: warning("VB3113", (owner: string, type: string) => [
    `${type} has a contract in another file, but ${owner} is not held to it.`,
    `Put /** @validatedBy {@link ${type}} */ above it.`,
  ]),
  notOfType: error("VB3114", (type: string, subject: string, reason: string) => [
    `The contract of ${type} cannot hold for ${subject}. ${reason}`,
    "Name a type that it has.",
  ]),
  onlyDeclared: error("VB3115", (name: string, specifier: string) => [
    `${name} leads to no contract at run time, since "${specifier}" is only a declaration file.`,
    "Move the type and its tags to a .ts file.",
  ]),
  neverAnObject: warning("VB3112", (target: string) => [
    `${target} is never an object, so @revalidates has nothing to check.`,
    "Name an instance of a class that has invariants.",
  ]),
};
