/** A string literal that stays on one line, and cannot close a comment or a script element. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029<]|(?<=[*/])\/|(?<=\/)\*/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** An object literal of the entries whose code is given. */
export function object(
  entries: Record<string, string | number | false | undefined>,
  ...more: (string | undefined)[]
): string {
  const given = Object.entries(entries).flatMap(([key, code]) =>
    code === undefined || code === false ? [] : `${key}: ${code}`,
  );
  return `{ ${[...given, ...more].filter(Boolean).join(", ")} }`;
}

/** The pieces that are given, with spaces between them. */
export function join(...pieces: (string | false | undefined)[]): string {
  return pieces.filter(Boolean).join(" ");
}

/** Istanbul and V8 coverage both leave out what follows this. esbuild keeps a comment only for its `@preserve`. */
export const UNCOUNTED = "/* istanbul ignore next @preserve */";

/** The statements that are given, each marked so that it does not change the user's coverage figures. */
export function uncounted(...statements: (string | false | undefined)[]): string {
  return join(...statements.map((statement) => statement && `${UNCOUNTED} ${statement}`));
}
