// The little that planning needs to know of the types in a JavaScript file's JSDoc.

/** The JSDoc comments that stand in a row just before `offset`. */
export function docBefore(code: string, offset: number): string {
  let start = offset;
  for (;;) {
    let end = start;
    while (end > 0 && /\s/.test(code[end - 1]!)) end--;
    const open = code.startsWith("*/", end - 2) ? code.lastIndexOf("/*", end - 4) : -1;
    if (open < 0 || code[open + 2] !== "*") return code.slice(start, offset);
    start = open;
  }
}

/** The type that `@param` gives a parameter. One in brackets, which may be left out, has `=` after it. */
export function docTypeOfParameter(doc: string, name: string | undefined): string | undefined {
  for (const [, type, bracket, documented] of doc.matchAll(
    /@(?:param|arg|argument)\s*\{([^}]*)\}\s*(\[?)([^\s\]=*]+)/g,
  ))
    if (documented === name) return bracket ? `${type}=` : type;
  return undefined;
}

/** Whether a type names `null` or `undefined`, itself or through a `@typedef` in `code`. */
export function namesNullish(type: string | undefined, code: string, seen: Set<string> = new Set()): boolean {
  if (type === undefined) return false;
  if (/\b(null|undefined|void)\b|^\s*\?|[?=]\s*$/.test(type)) return true;
  return (type.match(/[\w$]+/g) ?? []).some((word) => {
    if (word === "number" || word === "bigint" || seen.has(word)) return false;
    seen.add(word);
    const definitions = [...code.matchAll(/@typedef\s*\{([^{}]*)\}\s*([\w$]+)/g)];
    return namesNullish(definitions.find(([, , name]) => name === word)?.[1], code, seen);
  });
}
