// Mutates the fixtures. Whatever comes in, the rewriter gives code that parses, or a diagnostic that is not
// of a failure of its own.
import path from "node:path";
import fc from "fast-check";
import { parseSync } from "oxc-parser";
import { expect, test } from "vitest";
import { analyse } from "../../transformer/pipeline/analyse.ts";
import { mask } from "../../transformer/compiler/classic/masks.ts";
import { generate } from "../../transformer/pipeline/generate.ts";
import { readTree } from "../support/project.ts";
import { runs } from "../support/runs.ts";
import { checkout } from "../support/sandbox.ts";

const seeds = ["behaviour", "programs", "diagnostics"]
  .flatMap((folder) => Object.entries(readTree(path.join(checkout, "fixtures", folder))))
  .flatMap(([name, text]) => (name.endsWith(".ts") && text.includes("/** @") ? text : []));

const PIECES = [
  ..."(){}[]<>`'\"\\/*.,;:?!#@-=$ \t\n\r\0\u2028\u00a0\ufeff😀",
  ...'{@link |this|this.#|super|old(|result|import("x")|=>|...|?.|async |await |yield |static |declare |export |default |```|//| - | and |, |@example |new |function '.split(
    "|",
  ),
];
const TAGS = [
  "@validatedBy min(0)",
  "@validatedBy super",
  "@validatedBy this.x",
  "@unvalidated",
  "@invariant `this.x`",
  "@pre `true`",
  "@post `result === old(this)`",
  "@validatedBy [set] keys()",
  "@unvalidated [set, constructor] entry",
  "@revalidates this, this.x",
  "@revalidates globalThis.x @unvalidated entry",
  "@pre `this !== 1` and some prose",
  "@pre `1 > 0` or `2 > 0` and so on",
  "@post this.x",
];
const choice = fc.nat().map((n) => Math.imul(n, 2654435761) >>> 1);

/** The offsets at which `pattern` matches, for a mutation to choose from. */
const pick = (text, pattern, n) => {
  const places = [...text.matchAll(pattern)];
  return places[n % places.length]?.index ?? 0;
};
const splice = (text, at, remove, insert) => text.slice(0, at) + insert + text.slice(at + remove);

const inTag = fc.tuple(choice, fc.nat(40), fc.nat(3), fc.array(fc.constantFrom(...PIECES), { maxLength: 3 })).map(
  ([n, offset, remove, pieces]) =>
    (text) =>
      splice(text, pick(text, /@\w/g, n) + offset, remove, pieces.join("")),
);
const anywhere = fc.tuple(choice, fc.nat(3), fc.constantFrom("", ...PIECES)).map(
  ([n, remove, piece]) =>
    (text) =>
      splice(text, n % text.length, remove, piece),
);
const newTags = fc
  .array(fc.tuple(choice, fc.constantFrom(...TAGS)), { minLength: 5, maxLength: 40 })
  .map(
    (tags) => (text) =>
      tags.reduce(
        (all, [n, tag]) => splice(all, pick(all, /(?<=[ (])(?<!\/?\*[^/\n]*)[\w#([]/g, n), 0, `/** ${tag} */`),
        text,
      ),
  );
const terse = fc
  .constantFrom(/;(?=\n)/g, /(?<=[{(,;=>]) | (?=[{}(=])/g)
  .map((pattern) => (text) => text.replace(pattern, ""));

const errorsIn = (code) =>
  parseSync("a.ts", code, { sourceType: "module", showSemanticErrors: true }).errors.map(({ message }) => message);
const lineCount = (text) => text.split(/\r\n|[\n\r\u2028\u2029]/).length;

test.each([
  ["the text of tags", inTag],
  ["any text", anywhere],
  ["where tags stand, and the layout around them", fc.oneof(newTags, terse)],
])("mutating %s", (_, mutation) => {
  let rewritten = 0;
  const property = fc.property(
    fc.nat(seeds.length - 1),
    fc.array(mutation, { minLength: 1, maxLength: 3 }),
    (seed, mutations) => {
      const source = mutations.reduce((text, mutate) => mutate(text), seeds[seed]);
      const result = generate(analyse(source, "a.ts"), { format: "module" });
      const { code, diagnostics } = result;
      for (const { line, column, help } of diagnostics)
        expect(line >= 1 && line <= lineCount(source) && column >= 1 && help !== "").toBe(true);
      expect(
        diagnostics.filter((each) => each.code === "VB1033" || /failed on this file/.test(each.message)),
        source,
      ).toEqual([]);
      for (const { start, length } of diagnostics.flatMap(({ fixes = [] }) => fixes))
        expect(start >= 0 && length >= 0 && start + length <= source.length).toBe(true);
      if (code === source) return;
      rewritten++;
      const known = errorsIn(source);
      expect(
        [code, mask(result)].flatMap(errorsIn).filter((message) => !known.includes(message)),
        source,
      ).toEqual([]);
      // Only the checks of a class's own callbacks and getters are left for the compiler.
      const count = (text) => mask(result).split(text).length;
      expect(count(".exit?.test(this)"), source).toBeLessThanOrEqual(count(".enterWith("));
      expect(lineCount(code)).toBe(lineCount(source));
    },
  );
  const settings = runs(300);
  fc.assert(property, settings);
  expect(rewritten).toBeGreaterThan(settings.numRuns / 10);
});
