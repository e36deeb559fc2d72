// While one line is typed, character by character, the rest of the file's tags must stay readable.
import ts from "typescript";
import { expect, test } from "vitest";
import { checksOf } from "../../transformer/compiler/probes/mentions.ts";
import { draftOf } from "../../transformer/editor/drafts/draft.ts";
import { mendCode } from "../../transformer/editor/drafts/mend-code.ts";
import { mendTags, read } from "../../transformer/editor/drafts/mend-tags.ts";

const FILE = `import { positive } from "./rules.js";
TOP
/** @invariant \`this.total >= 0\` */
export class Till {
  total = 0;
  /** @pre \`n > 0\` */
  add(n: number) {
    BODY
    this.total += n;
  }
  MEMBER
  /** @post \`result > 0\` */
  count() {
    return /[{(]/.test(\`}\${this.total}\`) ? 1 : 2;
  }
}

/** @validatedBy positive */
export function half(n: number) {
  return n / 2;
}
`;
const TAGS = ["n > 0", "positive", "result > 0", "this.total >= 0"];

const prefixes = (text: string) => Array.from(text, (_, length) => text.slice(0, length + 1));
const filled = (slot: string, text: string) => FILE.replace(slot, () => text).replace(/TOP|BODY|MEMBER/g, "");

function expressionsIn(text: string): string[] {
  const mended = mendCode(ts, text, "till.ts");
  const { analysis } = mendTags(read(draftOf(mended), "till.ts"));
  return [...checksOf(analysis.plan).keys()].map(({ expression }) => expression.text).toSorted();
}

test.each([
  ["BODY", 'if (n > 0 && this.total < 9) { throw new Error("too much"); }'],
  ["BODY", "const sums = [1, 2].map((each): number => each + n, { a: n ? 1 : 2 });"],
  ["BODY", "for (const each of new Set<string>()) console.log(`a ${each} b`);"],
  ["MEMBER", "private async take(n: number, { all = false }): Promise<void> { await this.add(-n); }"],
  ["MEMBER", "static readonly #rates: Map<string, number> = new Map();"],
  ["TOP", "export const twice = function <T>(value: T): T[] { return [value, value]; };"],
  ["TOP", "interface Row { id: number; name?: string }"],
])("in %s: %s", (slot, line) => {
  const losing = prefixes(line).filter((typed) => expressionsIn(filled(slot, typed)).join() !== TAGS.join());
  expect(losing).toEqual([]);
});

test("so they do with several mistakes, and one inside a tagged member of one line", () => {
  const text = FILE.replace("TOP", "let x = ;")
    .replace("BODY", "if (n) {\n      this.")
    .replace("MEMBER", "/** @pre `true` */ take() { this.total + ; }");
  expect(expressionsIn(text)).toEqual([...TAGS, "true"]);
});

test.each([
  "@pre `this.rows.some((row) => row.ids[0] === 'a' || row.size > limit)`",
  "@post `result ? old(this.total) > 0 : !this?.total`",
  "@validatedBy rules.within(0, { top: limit }), rules.positive",
])("a half-written %s is read at every length", (tag) => {
  const typed = prefixes(tag).filter((text) => / .*\w/.test(text));
  const unread = typed.filter(
    (text) => expressionsIn(filled("MEMBER", `/** ${text} */ take() {}`)).length === TAGS.length,
  );
  expect(unread).toEqual([]);
});
