// Standard Schemas, such as those of zod, Valibot and ArkType, and the results of their `safeParse`.
import { ignore, isErrorObject, isObject, isThenable } from "../base/values.js";
import { errorText } from "../report/contents.js";
import { step } from "../report/preview.js";

interface Issue {
  message: string;
  path?: (PropertyKey | { key: PropertyKey })[];
}

export interface Schema {
  "~standard": { validate(value: unknown): { issues?: Issue[] } };
  safeParse?(value: unknown): unknown;
}

interface ParseResult {
  success?: unknown;
  issues?: unknown;
  error?: unknown;
}

const SHOWN = 5;

export const isSchema = (value: unknown): value is Schema => isObject(value) && !!(value as Schema)["~standard"];

/** Runs a schema, and gives what a validator would: `true`, the reason, or a promise if the schema is async. */
export function runSchema(schema: Schema, subject: unknown): unknown {
  const result = schema["~standard"].validate(subject);
  if (!isThenable(result)) return !result.issues || describe(result.issues) || false;

  // When a refinement throws, zod starts again asynchronously. Its `safeParse` lets the real error out.
  try {
    schema.safeParse?.(subject);
  } catch (error) {
    if (isErrorObject(error) && /during (a )?synchronous parse/i.test(errorText(error))) return result;
    result.then(undefined, ignore);
    throw error;
  }
  return result;
}

/** If `result` is a `{ success: false }` about `subject`, the reason: its issues, its error, or else the result itself. */
export function refusalIn(result: unknown, subject: unknown): unknown {
  if (!isObject(result) || result === subject || (result as ParseResult).success !== false) return undefined;
  const { error, issues = (error as ParseResult | undefined)?.issues } = result as ParseResult;
  // `parse` returns a copy of its subject, and that subject may be a failed response.
  const isCopy = isObject(subject) && (subject as ParseResult).success === false;
  if (isCopy && (issues === undefined || "issues" in subject || "issues" in Object((subject as ParseResult).error)))
    return undefined;
  if (Array.isArray(issues) && issues.length > 0) return describe(issues);
  return isErrorObject(error) || (error && typeof error === "string") ? error : result;
}

function describe(issues: Issue[]): string {
  const lines = Array.from({ length: Math.min(issues.length, SHOWN) }, (_, index) => {
    const issue = issues[index]!;
    const { message, path } = isObject(issue) ? issue : { message: String(issue), path: undefined };
    const place = Array.from(path ?? [], (part) => step(isObject(part) ? part.key : part)).join("");
    return place ? `${place.replace(/^\./, "")}: ${message}` : message;
  });
  return lines.join("; ") + (issues.length > SHOWN ? `; and ${issues.length - SHOWN} more` : "");
}
