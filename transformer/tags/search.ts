/** A quick test that lets most files through without loading the parser. It errs towards `true`. */
export function mayHaveTags(code: string): boolean {
  return /@(?:va?[li]{1,3}a?d|unva?[li]{1,3}a?d|in-?var|pre\b|post\b)/i.test(code);
}
