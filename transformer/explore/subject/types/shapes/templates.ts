// Template literal types, and `Uppercase` and its kin. Each function gives `undefined` where no value can be built.
import type { Casing, Shape } from "../../model.js";
import { STRING, literals } from "../../shapes.js";
import { distribute, literalOf } from "./unions.js";

const CASINGS: Record<Casing, (text: string) => string> = {
  Uppercase: (text) => text.toUpperCase(),
  Lowercase: (text) => text.toLowerCase(),
  Capitalize: (text) => text.charAt(0).toUpperCase() + text.slice(1),
  Uncapitalize: (text) => text.charAt(0).toLowerCase() + text.slice(1),
};

/** A part that is a literal goes into the texts, and one that is a union gives a union of templates. */
export function templateShape(texts: readonly string[], parts: Shape[]): Shape | undefined {
  if (parts.length === 0) return literals(texts[0]!);
  const at = parts.findIndex(({ kind }) => !/^(string|number|bigint|template)$/.test(kind));
  if (at < 0) return { kind: "template", texts: [...texts], parts };
  return distribute(parts[at]!, (part) => {
    if (part.kind !== "choice")
      return /^(any|string|number|bigint|template)$/.test(part.kind)
        ? templateShape(texts, parts.with(at, part.kind === "any" ? STRING : part))
        : undefined;
    const text = literalOf(part) ?? part.values[0]!.text;
    return templateShape(texts.toSpliced(at, 2, `${texts[at]}${text}${texts[at + 1]}`), parts.toSpliced(at, 1));
  });
}

export function casedShape(casing: string, shape: Shape): Shape | undefined {
  if (!Object.hasOwn(CASINGS, casing)) return undefined;
  return distribute(shape.kind === "any" ? STRING : shape, (part) => {
    const literal = literalOf(part);
    if (typeof literal === "string") return literals(CASINGS[casing as Casing](literal));
    const isText = part.kind === "string" || part.kind === "template";
    return isText ? { kind: "template", texts: ["", ""], parts: [part], casing: casing as Casing } : undefined;
  });
}
