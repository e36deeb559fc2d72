import { inspect } from "node:util";
import { DENIED } from "./world.js";

/** The first line of what was thrown. */
export function describeError(error: unknown): string {
  const text = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error, { depth: 0 });
  return text.split("\n")[0]!.slice(0, 200).replace(/\.$/, "");
}

/** Whether the guard against writing files and starting processes caused an error. */
export function isDenial(error: unknown, depth = 0): boolean {
  if (!(error instanceof Error) || depth > 3) return false;
  const { code } = error as NodeJS.ErrnoException;
  return code === DENIED || code === "ERR_DLOPEN_DISABLED" || isDenial(error.cause, depth + 1);
}
