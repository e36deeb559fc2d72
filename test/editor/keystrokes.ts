// The plugin keeps its program from one keystroke to the next. Its answers must not depend on what came before.
import { expect, test } from "vitest";

const [ACCOUNT, BANK, RULES, SCRATCH] = ["account", "bank", "rules", "scratch"].map((name) => `src/${name}.ts`);

/** Each changes the files, imports or globals in another way, and with them the errors in `ACCOUNT`. */
const EDITS = [
  [ACCOUNT, "amount > 0", "amount > this.bank.floor"],
  [BANK, "reserve = 0;", "reserve = 0; floor = 0;"],
  [ACCOUNT, "this.bank.floor", "FLOOR.length"],
  [SCRATCH, "", "declare global { const FLOOR: number }"],
  [SCRATCH, "number", "string"],
  [ACCOUNT, "@validatedBy min(0)", '@validatedBy import("./transfer.js").third'],
  ["src/transfer.ts", "const half", "const third"],
  [RULES, "(text: string) => text.length", "(text: number) => text"],
  [ACCOUNT, '"./transfer.js"', '"./nowhere.js"'],
  [ACCOUNT, "short, spare } from", 'spare } from "./rules.js"; import { third as short } from'],
  [ACCOUNT, 'import("./nowhere.js").third', "min(0)"],
];

export function keystrokeTests(editor) {
  test("after each of many edits, the errors are those of a plugin that has just started", async () => {
    async function errorsAfterEach(prepare: () => unknown) {
      const all: string[] = [];
      for (const [name, piece, replacement] of EDITS) {
        await editor.edit(name, piece, replacement);
        await prepare();
        all.push((await editor.problems(ACCOUNT)).join());
      }
      for (const [name] of EDITS) await editor.type(name);
      return all;
    }
    const fresh = await errorsAfterEach(() => editor.request("cleanup"));
    expect(fresh.filter((errors, index) => errors === fresh[index - 1])).toEqual([]);
    expect(await errorsAfterEach(() => {})).toEqual(fresh);
    const complete = async () => editor.completions(await editor.find(ACCOUNT, "`this.‸balance"));
    expect(await errorsAfterEach(complete)).toEqual(fresh);
  });

  test("after a keystroke, a tag still cannot rename what the standard library declares", async () => {
    await editor.problems(ACCOUNT);
    const place = await editor.edit(ACCOUNT, "#log.every(", "#log.‸some(");
    expect(await editor.rename(place, "NEW")).toContain("standard TypeScript library");
  });

  test("after a file's errors, a rename from one of its bodies reaches the tags of other files", async () => {
    const place = await editor.type(
      SCRATCH,
      `import { Account } from "./account.js";
export class Overdrawn extends Error {}
/** @pre \`true\` */
export function read(from: Account): number { return from.‸balance; }`,
    );
    expect(await editor.problems(SCRATCH)).toEqual([]);
    expect((await editor.rename(place, "NEW"))["src/transfer.ts"]).toEqual(["* @pre `from.NEW >= size`"]);
  });
}
