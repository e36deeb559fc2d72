import { error } from "./entry.js";

export const hostProblems = {
  // Bundlers, Jest and Node.
  compiledFirst: error("VB4001", (help: string) => [
    "Another tool got this file before validated-by did, so its tags cannot take effect as written.",
    help,
  ]),

  // The command.
  wrongUsage: error("VB4101", (message: string, nearest: string | undefined, command: string) => [
    message,
    nearest ? `Did you mean "${nearest}"?` : `Run "${command} --help" for the usage.`,
  ]),
};
