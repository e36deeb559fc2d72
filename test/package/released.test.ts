// Built code outlives the release that wrote it, and a process can hold the runtimes of two releases.
import path from "node:path";
import { expect, test } from "vitest";
import { load } from "../support/load.ts";
import { readTree } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const released = readTree(path.join(checkout, "fixtures/released"));

test("what 0.1.0 built still runs its checks", async () => {
  const headlines: string[] = [];
  for (const call of load(released["0.1.0.js"], { plain: true }).calls)
    try {
      await call();
      headlines.push("passed");
    } catch (error) {
      headlines.push(error.message.split("\n")[0]);
    }
  expect(headlines).toMatchInlineSnapshot(`
    [
      "new Tank() broke sane: after constructor",
      "Tank.set() broke sane: after set",
      "Tank.set() broke this.check: it returned false",
      "Tank.set() broke within(-9, 9) on level: it returned false",
      "The call to Tank.set() broke tools.whole: it returned false",
      "Tank.set() broke result === old(this.level): it is false",
      "Tank.computed() broke sane: after computed",
      "passed",
      "Tank.repair() broke sane: after repair",
      "Tank.fail() broke sane: after fail",
      "Tank.arrow() broke sane: after arrow",
      "Tank.later() broke result > 0: it is false",
      "Tank.steps() broke sane: after steps",
      "Tank.hoists() broke sane: after hoists",
      "Tank was already invalid before Tank.add(): sane: after add",
      "The call to Drum.set() broke tools.whole: it returned false",
      "The call to Heir.take() broke amount > 0: it is false",
      "passed",
      "open() broke old(box.size) > 0: Cannot read properties of undefined (reading 'size')",
      "The argument count of open() broke min(0): -1 is less than 0",
      "new Early() broke late: it returned false",
    ]
  `);
});

