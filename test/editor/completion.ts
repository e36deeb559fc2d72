// Completion, in tags that are half-written and in files that do not parse.
import { expect, test } from "vitest";

const SCRATCH = "src/scratch.ts";
const till = (onMethod: string, onClass = "", body = "") => `import * as rules from "./rules.js";
const LIMIT = 9;
/** ${onClass} */
export class Till extends Set<number> {
  total = 0;
  #drawer = { coins: [1] };
  state: "open" | "shut" = "open";
  static make() {}
  reset() {${body}}
  /** é😀 ${onMethod} */
  pay(amount: number): string { const local = amount; return "" + local; }
}
`;

export function completionTests(editor) {
  const offered = async (text: string, name = SCRATCH) => editor.completions(await editor.type(name, text));

  test.each([
    ["@pre `this.‸`", ["total", "#drawer", "has"], ["amount", "min"]],
    ["@pre `this.‸", ["total"], []],
    ["@pre `this.to‸tal > 0` - why", ["total"], []],
    ["@pre `this.#‸", ["#drawer"], []],
    ["@pre `this.#drawer.coins.some((coin) => coin.‸", ["toFixed"], []],
    ["@pre `amount > 0 ? this.‸", ["total"], []],
    ["@pre `missing > this?.‸`", ["total"], []],
    ["@pre `‸`", ["amount", "LIMIT", "rules", "this", "Math"], ["result", "old", "local", "arguments"]],
    ["@pre `amount > 0 &&\n   *   am‸", ["amount"], []],
    ['@pre `this.state === "‸', ["open", "shut"], ["min"]],
    ["@post `‸", ["amount", "result", "old"], []],
    ["@postThrow `‸", ["amount", "error", "old", "unchanged"], ["result"]],
    ["@post `result.‸`", ["length"], ["toFixed"]],
    ["@post `old(this.‸", ["total"], []],
    ["@post `old(this.#drawer).‸", ["coins"], []],
    ["@validatedBy ‸", ["rules", "min", "decimals"], ["amount", "old"]],
    ["@validatedBy min‸", ["min"], []],
    ["@validatedBy min(0), rules.‸", ["positive"], ["min"]],
    ["@validatedBy {@link rules.po‸}", ["positive"], []],
    ["@validatedBy max(LI‸", ["LIMIT"], []],
    ["@validatedBy this.‸", ["reset"], []],
    ['@validatedBy import("./rules.js").‸', ["positive"], []],
    ['@validatedBy import("./‸', ["rules.js"], []],
    ["@revalidates ‸", ["amount", "this", "result"], ["min"]],
    ["@revalidates amount, this.‸", ["#drawer"], []],
    ["@unvalidated ‸", ["entry", "exit"], ["amount"]],
    ["@‸", ["validatedBy", "revalidates", "pre", "param"], []],
    ["\n   * ‸\n", ["@invariant", "@param"], []],
  ])("in %j", async (tag, wanted, unwanted) => {
    const names = await offered(till(tag));
    expect(names).toEqual(expect.arrayContaining(wanted));
    expect(names.filter((name) => unwanted.includes(name) || name.startsWith("$"))).toEqual([]);
  });

  test.each([
    ["/** @invariant `this.‸ */ export interface Box { size: number; put(item: string): void }", ["size", "put"]],
    ["export interface Box { /** @pre `item.‸` */ put(item: string): void }", ["length"]],
    ["/** @post [‸ */ export interface Box { size: number; put(item: string): void }", ["put"]],
    ["/** @post [put] `old(this.‸ */ export class Box { size = 0; put() {} }", ["size"]],
  ])("in %j", async (text, wanted) => expect(await offered(text)).toEqual(expect.arrayContaining(wanted)));

  test.each(["@validatedBy [‸", "@validatedBy [reset, p‸] rules.positive", "@unvalidated [‸]"])(
    "in %j",
    async (tag) => {
      const names = await offered(till("", tag));
      expect(names).toEqual(expect.arrayContaining(["pay", "add", "make", "constructor"]));
      expect(names).not.toContain("total");
    },
  );

  test.each(["@pre `amount > 0` - this.‸", "@pre the amount ‸", "@validatedBy min(0) so that ‸", "@see this.‸"])(
    "nothing in the prose of %j",
    async (tag) => expect(await offered(till(tag))).toEqual([]),
  );

  test.each([
    ["a dot with no name", till("@pre `this.‸`", "", " this. ")],
    ["an open call", till("@pre `this.‸`", "", "\n    this.add(1,\n  ")],
    ["an open block", till("@pre `this.‸`", "", "\n    if (LIMIT) {\n  ")],
    ["two errors", `${till("@pre `this.‸`", "", " const = 1; ")}let x = ;`],
    ["a class that is not closed", till("@pre `this.‸`").slice(0, -2)],
    ["a comment that is not closed", till("@pre `this.‸").replace("‸ */", "‸")],
    ["no member after the tag", till("@pre `this.‸`").replace(/ {2}pay.*\n/, "")],
    ["CRLF", till("@pre `amount > 0 &&\n   *   this.‸").replaceAll("\n", "\r\n")],
  ])("in a file with %s", async (_, text) => expect(await offered(text)).toContain("total"));

  test("in JavaScript, with the types of the same comment", async () => {
    expect(await editor.completions(await editor.edit("src/legacy.js", "by.step + this.level > 0`", "by.‸"))).toContain(
      "step",
    );
  });

  test("an entry replaces the word, and brings its documentation or its import", async () => {
    const place = await editor.type(SCRATCH, "/** @validatedBy posi‸t */\nexport function add(amount: number) {}");
    const { entries, optionalReplacementSpan } = await editor.request("completionInfo", place);
    expect(editor.slice(SCRATCH, optionalReplacementSpan)).toBe("posit");
    const entryNames = [entries.find(({ name }) => name === "positive"), "decimals"];
    const [imported, builtIn] = await editor.request("completionEntryDetails", { ...place, entryNames });
    expect(editor.byFile(imported.codeActions[0].changes)).toEqual({
      [SCRATCH]: ['import { positive } from "./rules.js";'],
    });
    expect(builtIn.documentation[0].text).toContain("digits after the point");
  });

  test("result has its type before it is written", async () => {
    const place = await editor.type(SCRATCH, till("@post `‸`"));
    const [{ displayParts }] = await editor.request("completionEntryDetails", { ...place, entryNames: ["result"] });
    expect(displayParts.map(({ text }) => text).join("")).toBe("const result: string");
  });

  test("a new export is offered for import at once", async () => {
    const text = "/** @validatedBy fres‸ */\nexport function add(amount: number) {}";
    expect(await offered(text)).not.toContain("fresh");
    await editor.edit("src/rules.ts", "spare", "fresh");
    expect(await offered(text)).toContain("fresh");
  });

  test("a call in a tag has signature help", async () => {
    const help = await editor.request("signatureHelp", await editor.type(SCRATCH, till("@validatedBy min(‸")));
    expect([help.items[0].prefixDisplayParts[0].text, help.items[0].parameters[0].name]).toEqual(["min", "limit"]);
  });
}
