// Hover, definitions, references and renaming, from a tag and to it.
import fs from "node:fs";
import { expect, test } from "vitest";

const [ACCOUNT, TRANSFER, LEGACY, SCRATCH] = ["account.ts", "transfer.ts", "legacy.js", "scratch.ts"].map(
  (name) => `src/${name}`,
);

export function navigationTests(editor) {
  test.each([
    ["this.‸balance <=", "balance", "(property) Account.balance: number", "What it holds."],
    ["`‸amount > 0", "amount", "(parameter) amount: number", "In cents."],
    ["`res‸ult ===", "result", "const result: number", ""],
    ["=== ‸old(", "old", "function old<T>(value: T): T", "on entry"],
    ["] ‸positive", "positive", "const positive: (value: number) => boolean", "More than nothing."],
    ["‸min(0)", "min", "function min(limit: number | bigint)", "at least"],
    ["[‸deposit,", "deposit", "(method) Account.deposit(amount: number): number", ""],
    ["@inv‸ariant", "@invariant", "@invariant `condition`", "each public call"],
  ])("hover on %s", async (piece, word, shown, documented) => {
    const info = await editor.request("quickinfo", await editor.find(ACCOUNT, piece));
    expect(editor.slice(ACCOUNT, info)).toBe(word);
    expect(info.displayString).toContain(shown);
    expect(info.documentation).toContain(documented);
  });

  test.each([
    [ACCOUNT, "this.‸#intact\n", "src/account.ts: #intact()"],
    [ACCOUNT, "`‸amount > 0", "src/account.ts: deposit(amount"],
    [ACCOUNT, ", ‸open]", "src/account.ts: static open("],
    [ACCOUNT, "bank.‸accepts(", "src/bank.ts: accepts("],
    [ACCOUNT, "@revalidates this.‸bank", "src/account.ts: constructor("],
    [TRANSFER, ").‸positive", "src/rules.ts: export const positive"],
    [TRANSFER, "`‸top > n", "src/transfer.ts: export const below"],
    [LEGACY, "this.‸level > 0", "src/legacy.js: level = 0"],
  ])("in %s, the definition of %j", async (name, piece, line) => {
    const place = await editor.find(name, piece);
    const { definitions, textSpan } = await editor.request("definitionAndBoundSpan", place);
    expect(editor.lines(definitions)[0]).toContain(line);
    expect(editor.slice(definitions[0].file, definitions[0])).toBe(editor.slice(name, textSpan));
    expect(await editor.request("definition", place)).toEqual(definitions);
  });

  test("references and highlights are the same from the code and from a tag", async () => {
    for (const piece of ["  ‸balance = 0", "old(this.‸balance) >="]) {
      const place = await editor.find(ACCOUNT, piece);
      const { refs } = await editor.request("references", place);
      expect(refs.map(({ file, start }) => `${editor.nameOf(file)}:${start.line}`).toSorted()).toEqual(
        [13, 24, 24, 29, 9].map((line) => `${ACCOUNT}:${line}`).concat(`${TRANSFER}:4`),
      );
      const [highlights] = await editor.request("documentHighlights", { ...place, filesToSearch: [place.file] });
      expect(highlights.highlightSpans.map((span) => editor.slice(ACCOUNT, span))).toEqual(Array(5).fill("balance"));
    }
  });

  /** Renames from each place, and expects the same lines to change. */
  async function renames(places: [string, string][], expected) {
    for (const [name, piece] of places)
      expect(await editor.rename(await editor.find(name, piece), "NEW"), piece).toEqual(expected);
  }

  test("renaming a field changes the tags of every file, and no prose", () =>
    renames(
      [
        [ACCOUNT, "  ‸balance = 0"],
        [ACCOUNT, "this.bal‸ance <="],
        [TRANSFER, "from.‸balance"],
      ],
      {
        [ACCOUNT]: [
          "* @invariant `this.NEW <= LIMIT && this.#log.length >= 0` - é😀 stays `balance`",
          "NEW = 0;",
          "* @post `result === old(this.NEW) + amount && old(this.NEW) >= 0`",
          "return (this.NEW += amount);",
        ],
        [TRANSFER]: ["* @pre `from.NEW >= size`"],
      },
    ));

  test("renaming a parameter keeps the key of a shorthand property", () =>
    renames(
      [
        [ACCOUNT, "push(‸amount)"],
        [ACCOUNT, "`‸amount > 0"],
      ],
      {
        [ACCOUNT]: [
          "* @param NEW In cents.",
          "* @pre `NEW > 0 && this.bank.accepts({ amount: NEW })`",
          "* @post `result === old(this.balance) + NEW && old(this.balance) >= 0`",
          "deposit(NEW: number) {",
          "this.#log.push(NEW);",
          "return (this.balance += NEW);",
        ],
      },
    ));

  test("renaming a method changes the brackets that list it", () =>
    renames(
      [
        [TRANSFER, "from.‸deposit"],
        [ACCOUNT, "[‸deposit"],
      ],
      {
        [ACCOUNT]: ["* @validatedBy [NEW, open] positive", "NEW(amount: number) {"],
        [TRANSFER]: [expect.stringContaining("from.NEW(-size)")],
      },
    ));

  test("renaming a validator changes its imports and tags, in JavaScript too", () =>
    renames(
      [
        ["src/rules.ts", "const ‸positive"],
        [TRANSFER, ").‸positive"],
      ],
      {
        "src/rules.ts": [expect.stringContaining("const NEW =")],
        [ACCOUNT]: ['import { NEW, short, spare } from "./rules.js";', "* @validatedBy [deposit, open] NEW"],
        [TRANSFER]: ['/** @validatedBy import("./rules.js").NEW */'],
        [LEGACY]: ['import { NEW } from "./rules.js";', "/** @validatedBy NEW */"],
      },
    ));

  test("from a tag, an import is renamed in its file alone, as from code", () =>
    renames([[LEGACY, "@validatedBy ‸positive"]], {
      [LEGACY]: ['import { positive as NEW } from "./rules.js";', "/** @validatedBy NEW */"],
    }));

  test("a destructured parameter and its property are renamed apart", async () => {
    await renames(
      [
        [TRANSFER, ">= ‸size`"],
        [TRANSFER, "-‸size"],
      ],
      {
        [TRANSFER]: ["* @pre `from.balance >= NEW`", expect.stringContaining("{ size: NEW }: { size: number }")],
      },
    );
    await renames([[TRANSFER, "{ ‸size: number"]], {
      [TRANSFER]: [expect.stringContaining("{ NEW: size }: { NEW: number }")],
    });
  });

  test("an interface, and its members and parameters", async () => {
    const [LEDGER, BOOK] = ["src/ledger.ts", "src/scratch.ts"];
    await renames(
      [
        [LEDGER, "  ‸lines"],
        [LEDGER, "`this.‸lines >= 0"],
      ],
      {
        [LEDGER]: [
          "/** @invariant `this.NEW >= 0` */",
          "NEW: number;",
          expect.stringContaining("this.NEW > old(this.NEW)"),
        ],
      },
    );
    await renames([[LEDGER, "(‸text"]], {
      [LEDGER]: [expect.stringContaining('NEW === ""'), "note(NEW: string): void;"],
    });
    await editor.type(
      BOOK,
      'import type { Ledger } from "./ledger.js";\nexport function read(/** @validatedBy Ledger */ _book: any) {}',
    );
    await renames([[LEDGER, "interface ‸Ledger"]], {
      [LEDGER]: ["export interface NEW {"],
      [BOOK]: [expect.stringContaining("{ NEW }"), expect.stringContaining("@validatedBy NEW")],
    });
  });

  test("a parameter property, a name in @revalidates, and a name that a tag declares", async () => {
    await editor.edit(ACCOUNT, "  constructor(", "  /** @pre `bank.reserve > 0` */\n  constructor(");
    await renames(
      [
        [ACCOUNT, "readonly ‸bank"],
        [ACCOUNT, "@revalidates this.‸bank"],
        [ACCOUNT, "`‸bank.reserve"],
      ],
      {
        [ACCOUNT]: [
          "/** @pre `NEW.reserve > 0` */",
          expect.stringContaining("readonly NEW: Bank"),
          expect.stringContaining("this.NEW.accepts"),
          "* @revalidates this.NEW",
        ],
      },
    );
    await renames([[ACCOUNT, "=> ‸entry"]], { [ACCOUNT]: [expect.stringContaining("(NEW) => NEW > 0")] });
  });

  test("the words of tags cannot be renamed", async () => {
    for (const piece of ["`‸result", "‸old(", "‸min(0)"])
      expect(await editor.rename(await editor.find(ACCOUNT, piece), "NEW")).toContain("part of the language of tags");
  });

  test("a rename reaches tags with errors, half-written ones, and a file that does not parse", async () => {
    await editor.type(
      SCRATCH,
      `export class Till {
  total = 0;
  /** @pre \`this.total > missing\` */
  a() { this.total = this.total + ; }
  /** @pre \`Math.max(this.total, */
  b() {}
  /** @post \`this.total > \` */
  c() { if (this.total) { const = this.total; } }
}`,
    );
    const expected = editor
      .textOf(SCRATCH)
      .split("\n")
      .filter((line) => line.includes("total"));
    await renames(
      [
        [SCRATCH, "‸total = 0"],
        [SCRATCH, "max(this.‸total"],
        [SCRATCH, "const = this.‸total"],
      ],
      {
        [SCRATCH]: expected.map((line) => line.trim().replaceAll("total", "NEW")),
      },
    );
  });

  test("moving a file updates the imports in tags, whether asked before the move or after", async () => {
    const [oldFilePath, newFilePath] = ["src/rules.ts", "src/checks.ts"].map(editor.at);
    const edits = async () =>
      editor.byFile(await editor.request("getEditsForFileRename", { oldFilePath, newFilePath }));
    const expected = {
      [ACCOUNT]: ['import { positive, short, spare } from "./checks.js";'],
      [TRANSFER]: ['/** @validatedBy import("./checks.js").positive */'],
      [LEGACY]: ['import { positive } from "./checks.js";', '* @validatedBy import("./checks.js").spare'],
    };
    await editor.type(ACCOUNT);
    expect(await edits()).toEqual(expected);

    await editor.close("src/rules.ts");
    fs.renameSync(oldFilePath, newFilePath);
    editor.tell("reloadProjects");
    const afterwards = await edits();
    const problems = await editor.problems(TRANSFER);
    fs.renameSync(newFilePath, oldFilePath);
    editor.tell("reloadProjects");
    expect([afterwards, problems]).toEqual([expected, ["src/transfer.ts:9:25 VB3104"]]);
    expect(await editor.problems(TRANSFER)).toEqual([]);
  });
}
