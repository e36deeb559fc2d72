// A written test type-checks, fails while the bug is there, and passes once it is mended.
import { expect, test } from "vitest";
import { explore, fixtures } from "../explore/support.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { swap } from "../support/snippets.ts";
import { TEST_RUNNERS } from "./test-runners.ts";
import { toolchain } from "./toolchain.ts";

const sources = fixtures("faulty.ts", "accidents.ts", "subtle.ts");
const { "src/faulty.ts": faulty, "src/accidents.ts": accidents, "src/subtle.ts": subtle } = sources;

/** Some mends keep the contract, and some refuse the call. */
const mend = (text, ...pairs) => pairs.reduce((source, [from, to]) => swap(source, from, to), text);
const mended = {
  "src/faulty.ts": mend(
    faulty,
    ["this.#held.delete(ticket);", 'if (!this.#held.delete(ticket)) throw new Error("not held");'],
    ["this.#entries.delete(user);", "this.count -= +this.#entries.delete(user);"],
    ['throw new Error("declined");', '{ this.inFlight--; throw new Error("declined"); }'],
    ["each !== listener);", "each !== listener); this.total = this.listeners.length;"],
    ["this.title = this.slug = title;", "this.slug = (this.title = title).toLowerCase();"],
    ["yield this.items.shift()!;", "{ this.size--; yield this.items.shift()!; }"],
    ["Math.round", "Math.floor"],
    ["pages - 1", "pages"],
    ["this.#width = width;", "this.#area = 2 * (this.#width = width);"],
  ),
  "src/accidents.ts": mend(accidents, ["left !== 0", "left > 0"], ["process.exit(0)", 'throw new Error("out")']),
  "src/subtle.ts": mend(
    subtle,
    ["litres--", "litres++"],
    ["randomInt(7)", "randomInt(1, 7)"],
    ["getUTCMonth() > 0", "getUTCMonth() >= 0"],
    ["new Date(date.getTime() + 86_400_000)", "new Date(new Date(date).setDate(date.getDate() + 1))"],
    ["  addAll(", "  /** @pre `items.size === 0` */\n  addAll("],
    ["return score;", "return score * 3;"],
  ),
};

const runners = {
  "node:test": {
    ...TEST_RUNNERS["node:test"],
    subjects: [
      "Sessions",
      "Mailer",
      "Article",
      "Outbox",
      "Deck",
      "Mirror",
      "Spinner",
      "Umpire",
      "Boiler",
      "toss",
      "Set",
    ],
  },
  vitest: {
    ...TEST_RUNNERS.vitest,
    command: `${TEST_RUNNERS.vitest.command} --no-isolate`,
    subjects: ["Pool", "Mailer", "Signal", "Deck", "Mirror", "Box", "test", "openToday"],
  },
  jest: { ...TEST_RUNNERS.jest, subjects: ["Sessions", "Mailer", "Umpire", "toss", "nextDay"] },
};

test.each(Object.keys(runners))("for %s", async (name) => {
  const { files, subjects, command, failed } = runners[name];
  const config = tsconfig({ types: ["node"], lib: ["es2022"], rootDir: "." }, { include: ["src", "test"] });
  const project = createProject({ ...files, "tsconfig.json": config, ...sources }, toolchain("hosts"));
  const { json } = await explore(project, `--only ${subjects} --calls 2000 --write test`);
  expect(json.written).toHaveLength(subjects.length);

  const { output } = await project.run(command);
  expect(failed.exec(output)?.[1], output).toBe(`${subjects.length}`);
  project.write(mended);
  await project.must(command);
});

test("for CommonJS, the test requires its subject, and fails where checks are off", async () => {
  const project = createProject({ "package.json": {}, ...fixtures("untyped.js") }, toolchain("typescript-7"));
  await explore(project, "--only Lexicon,total,Hidden --calls 200 --write test");
  const failures = async (flags) =>
    (await project.run(`node ${flags} --test --test-reporter=tap test`)).output.match(/^not ok.*/gm);
  const titles = (...texts) => texts.map((text) => expect.stringContaining(text));
  expect(await failures("--import validated-by/register")).toEqual(
    titles("Hidden.bump() keeps", "Lexicon.add() keeps", "total() keeps"),
  );
  expect(await failures("")).toEqual(titles("Hidden is built with", "Lexicon is built with", "total is built with"));
});
