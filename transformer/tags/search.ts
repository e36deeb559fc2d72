import { nearest } from "../../runtime/base/nearest.js";

export type TagName = "validatedBy" | "unvalidated" | "revalidates" | "invariant" | "pre" | "post" | "postThrow";

export const TAG_NAMES: TagName[] = [
  "validatedBy",
  "unvalidated",
  "revalidates",
  "invariant",
  "pre",
  "post",
  "postThrow",
];
const BY_LOWER_CASE = new Map(TAG_NAMES.map((name) => [name.toLowerCase(), name]));
const LONG_FORMS = new Map<string, TagName>([
  ["precondition", "pre"],
  ["postcondition", "post"],
  ["postthrows", "postThrow"],
  ["validatedwith", "validatedBy"],
]);

const NAMES_OBJECTS =
  /^[^\S\n]+(\{@link\s+|`)?(this\b|(?!(true|false)\b)[a-z_$][\w$.]*[`}]?[^\S\n]*(,|\r?\n|\*\/|- |$))/i;

const MAY_BE_CODE =
  /^[\s*:-]*(`|\[[^\]]*\][\s*]*`|\{|!|this\b|[\w$.?#]+\()|^[\s:][\s*]*[^\n]*([<>=]|&&|\|\||\binstanceof\b|\bin this\.)/;

export const isPost = (name: TagName): boolean => name === "post" || name === "postThrow";

export const isCondition = (name: TagName): boolean => name === "invariant" || name === "pre" || isPost(name);

/** The tag that `@word` is, or is a near miss for. `after` is the start of the text that follows it. */
export function identify(word: string, after: string): { name: TagName; exact: boolean } | undefined {
  const lower = word.toLowerCase();
  const name = BY_LOWER_CASE.get(lower);
  if (name) return { name, exact: true };
  // With a bracket or a slash it is a decorator or a package's scope.
  if (lower.length < 8 || lower.length > 14 || /^[(/]/.test(after) || !/^[viupr]|li/.test(lower)) return undefined;
  if (lower === "validated") return /^\s+by\b/i.test(after) ? { name: "validatedBy", exact: false } : undefined;
  if (/^(validates?|(re)?validat(ors?|ions?)|invalidate[sd]?|variants?)$/.test(lower)) return undefined;
  const near = LONG_FORMS.get(lower) ?? (nearest(word, TAG_NAMES) as TagName | undefined);
  // Caches are documented with lines such as `@revalidate 60`.
  if (near === "revalidates" && !NAMES_OBJECTS.test(after)) return undefined;
  return near && (!isCondition(near) || /^\s*(\[[^\]]*\]\s*)?`/.test(after)) ? { name: near, exact: false } : undefined;
}

/** A quick test that lets most files through without loading the parser. It errs towards `true`. */
export function mayHaveTags(code: string): boolean {
  for (const { 0: text, index } of code.matchAll(/@[a-z][\w-]+/gi)) {
    const after = code.slice(index + text.length, index + text.length + 200);
    const tag = identify(text.slice(1), after);
    if (tag && (!isCondition(tag.name) || MAY_BE_CODE.test(after))) return true;
  }
  return false;
}
