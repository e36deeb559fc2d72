// Some linters and formatters take a tag's code for prose. Mending the tag is of no use while they would break it again.
import type { Comment } from "oxc-parser";
import { damageHints } from "../diagnostics/damage-hints.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type Source, countUpTo } from "../source/source.js";

/** Adds a line of help to each diagnostic whose tag shows such a tool's marks. */
export function hintAtDamage(comments: Comment[], { code, diagnostics }: Source): void {
  const starts = diagnostics.length > 0 ? comments.map(({ start }) => start) : [];
  for (const diagnostic of diagnostics) {
    const comment = comments[countUpTo(starts, diagnostic.start) - 1];
    if (!comment || comment.end <= diagnostic.start) continue;
    const rest = code.slice(diagnostic.start, Math.min(comment.end, diagnostic.start + 4000));
    const hint = hintFor(rest.split(/\n[\s*]*@/)[0]!, diagnostic);
    if (hint) diagnostic.help += ` ${hint}`;
  }
}

/** `text` runs from the place of the diagnostic to the end of its tag. */
function hintFor(text: string, { length, fixes }: Diagnostic): string | undefined {
  if (/&(amp|lt|gt);/.test(text)) return damageHints.escaped;
  const word = text.slice(0, length);
  const lowered = word.charAt(0).toLowerCase() + word.slice(1);
  const isCapitalised = lowered !== word && (lowered === "this" || fixes?.[0]?.text === lowered);
  const hasWrappedString = text.match(/"[^"]*"|(?<!\w)'[^']*'/g)?.some((string) => string.includes("\n"));
  return isCapitalised || hasWrappedString ? damageHints.reworded : undefined;
}
