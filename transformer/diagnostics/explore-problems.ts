import { error, warning } from "./entry.js";

export const exploreProblems = {
  unknownSubject: error("VB5001", (name: string, nearest: string | undefined) => [
    `"${name}" is no class or function with a contract in these files, and no public member of one.`,
    nearest
      ? `Did you mean "${nearest}"?`
      : 'Run "validated-by list" to see the names. A member is written as in Cache.clear.',
  ]),
  unwritableTest: error("VB5002", (reason: string) => [
    `This test cannot be written: ${reason}.`,
    "Give --write a folder that you may write to.",
  ]),
  unusedMaker: warning("VB5003", (name: string, nearest: string | undefined) => [
    `No subject of this run has a type or a parameter for the maker "${name}".`,
    nearest
      ? `Did you mean "${nearest}"?`
      : 'Name a maker after a type, or after a parameter as in "Cart.add.sku", or remove it.',
  ]),
};
