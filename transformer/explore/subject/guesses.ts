// Every guess from a name. A guess may make some legal values likelier than others. It must never decide a verdict.

/**
 * - `identifier`: likely to be something that the subject gave out
 * - `random`, `clock`: a function that is likely to be such a source
 * - `order`: a function that is likely to compare two values
 * - `index`: a position in a collection
 * - `options`: an object whose fields may be left out
 */
export type Role = "identifier" | "random" | "clock" | "order" | "index" | "options";

const ROLES: [RegExp, Role][] = [
  [/^(id|handle|token|ticket)s?$|(Id|ID|_id)s?$/, "identifier"],
  [/rand|rng/i, "random"],
  [/now|clock|time/i, "clock"],
  [/less|before|compar|prior|order/i, "order"],
  [/^(i|index|idx)$/, "index"],
  [/^(opt|conf|settings)/i, "options"],
];

const FORMATS: [RegExp, string[]][] = [
  [/e-?mail/i, ["ann@example.com", "bob@example.com", "Ann@Example.com"]],
  [/(^|[a-z_])(url|URL|Url|href)$/, ["https://example.com/", "https://example.com/a"]],
  [/^currency/i, ["EUR", "USD"]],
  [/^(date|day)$|Date$/, ["2025-01-15", "2025-01-16", "2025-03-01"]],
  [/uuid/i, ["00000000-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000002"]],
];

/** What the name of a parameter or a field suggests. */
export interface Hint {
  role?: Role;
  /** Strings in the format that it is likely to have. */
  samples?: string[];
}

const hints = new Map<string, Hint>();

export function hintOf(name: string): Hint {
  let hint = hints.get(name);
  if (!hint) {
    const lookUp = <Found>(table: [RegExp, Found][]): Found | undefined =>
      table.find(([pattern]) => pattern.test(name))?.[1];
    hints.set(name, (hint = { role: lookUp(ROLES), samples: lookUp(FORMATS) }));
  }
  return hint;
}

/** The samples of every format. */
export const FORMAT_SAMPLES: string[] = FORMATS.flatMap(([, samples]) => samples);

/** Whether a method is likely to change the collection that it is called on. */
export const seemsToMutate = (method: string): boolean =>
  /^(add|set|delete|clear|push|pop|shift|unshift|splice|sort|reverse|fill)$/.test(method);

/** Whether a file is likely to hold tests, and so to load only in a test runner. */
export const seemsToBeTest = (file: string): boolean => /\.(test|spec)\.[cm]?[jt]sx?$/i.test(file);

/** Whether code that mentions a name is likely to leave work for later. */
export const seemsToDefer = (name: string): boolean => /^(then|queueMicrotask|nextTick)$/.test(name);

/** The field that is likely to identify a result of which nothing is known. */
export const IDENTIFYING_FIELD = "id";
