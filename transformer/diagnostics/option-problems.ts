import { error, warning } from "./entry.js";

export const optionProblems = {
  unknownOption: error("VB2001", (name: string, nearest: string | undefined, known: string[]) => [
    `validated-by has no option "${name}".`,
    nearest ? `Did you mean "${nearest}"?` : `The options are ${known.join(", ")}.`,
  ]),
  wrongOption: error("VB2002", (name: string, value: string, expected: string) => [
    `The validated-by option "${name}" is ${value}.`,
    `Set it to ${expected}, or leave it out.`,
  ]),
  wrongMode: error("VB2003", (value: string) => [
    `The environment variable VALIDATED_BY is ${value}.`,
    "Set it to on, off, 1, 0, true or false, or unset it.",
  ]),
  idleInclude: warning("VB4010", (glob: string) => [
    `The validated-by option "include" has ${JSON.stringify(glob)}, which matches no source file of this build.`,
    "Correct it or remove it. Globs are relative to the project's folder, and files outside them are not checked.",
  ]),
};
