/** Names for generated code, none of which the file uses. */
export interface Names {
  /** A name that is not given out again. */
  fresh(base: string): string;
  /** The one name for this purpose, for locals that never need to see each other. */
  local(base: string): string;
}

export function createNames(code: string): Names {
  const taken = new Set(code.match(/_[\p{ID_Continue}$]*/gu));
  const counts = new Map<string, number>();
  const locals = new Map<string, string>();

  function fresh(base: string): string {
    const stem = `_${base.replace(/[^\w$]/g, "").slice(0, 40) || "unnamed"}`;
    for (let count = counts.get(stem) ?? 1; ; count++) {
      const name = count === 1 ? stem : `${stem}_${count}`;
      if (taken.has(name)) continue;
      counts.set(stem, count + 1);
      taken.add(name);
      return name;
    }
  }
  return { fresh, local: (base) => locals.get(base) ?? locals.set(base, fresh(base)).get(base)! };
}
