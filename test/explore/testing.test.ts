import assert from "node:assert";
import { expect, test } from "vitest";
import { manual, race, start } from "../../runtime/testing/index.ts";

test.each([
  ["an assertion of Node's", () => assert.equal(1, 2), "1 == 2"],
  ["an expectation", () => expect(1).toBe(2), "expected 1 to be 2"],
  ["a method that is not there", () => manual({}, "save"), "cannot replace save"],
  ["a call that cannot be", () => manual().nth(0), "counts calls from 1"],
])("a race fails for %s", async (_, schedule, message) => {
  await expect(race(schedule)).rejects.toThrow(message);
});

test.each([
  ["an error", () => JSON.parse("")],
  ["an assertion in a started call", () => start(() => assert.fail())],
  ["an assertion in a started call that is awaited", () => start(async () => assert.fail())],
])("a race takes %s for a refusal", async (_, schedule) => {
  await expect(race(schedule)).resolves.toBeUndefined();
});

test("a race lets started calls go on after a refusal", async () => {
  let turns = 0;
  await race(() => {
    start(async () => {
      for (; turns < 50; turns++) await undefined;
    });
    throw new Error("refused");
  });
  expect(turns).toBe(50);
});
