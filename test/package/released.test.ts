// Built code outlives the release that wrote it, and a process can hold the runtimes of two releases.
import { reactive } from "@vue/reactivity";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { checked, load } from "../support/load.ts";
import { createProject, readTree } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const released = readTree(path.join(checkout, "fixtures/released"));

async function headlines(file) {
  const found = [];
  for (const call of load(released[file], { plain: true }).calls)
    try {
      await call();
      found.push("passed");
    } catch (error) {
      found.push(error.message.split("\n")[0]);
    }
  return found;
}

test("what was built for version 1 still runs its checks", async () => {
  expect(await headlines("version-1.js")).toMatchInlineSnapshot(`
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

test("so does what it built for its quick paths", async () => {
  // That code does not say which promise it returns, so the violation of `forward` is printed too.
  vi.spyOn(console, "error").mockImplementationOnce(() => {});
  expect(await headlines("version-1-quick-paths.js")).toEqual([
    "Gauge was already invalid before Gauge.set(): declared: declared, on entry",
    "Gauge.set() broke result >= old(this.level): it is false",
    "Gauge.set() broke result !== 5: it is false",
    "passed",
    "Gauge.promise() broke result > 0: it is false",
    "Gauge.forward() broke declared: declared, on exit",
    "Dial.turn() broke replaceable: replaceable, in turn",
    "Dial.set() broke replaceable: replaceable, in set",
  ]);
});

test("its calls on Vue's proxy and on the target count as nested in each other", () => {
  const { Gauge } = load(released["version-1-quick-paths.js"], { plain: true });
  const gauge = new Gauge();
  gauge.set(0);
  // Setting the level makes a call on the target while the object is invalid, and then mends it.
  let level = 0;
  const set = (next) => ((level = -1), gauge.promise(1), (level = next));
  Object.defineProperty(gauge, "level", { get: () => level, set });
  expect(reactive(gauge).set(1)).toBe(1);
});

test("what was built for version 2 still runs its checks", async () => {
  expect(await headlines("version-2.js")).toEqual([
    "new Tank() broke sane: after constructor",
    "passed",
    "Tank.set() broke sane: after set",
    "Tank.set() broke within(-9, 9) on level: it returned false",
    "The argument level of Tank.set() broke decimals(0): 0.5 has more than 0 decimal places",
    "Tank.set() broke result === old(this.level): it is false",
    "Tank.computed() broke sane: after computed",
    "passed",
    "Tank.repair() broke sane: after repair",
    "passed",
    "passed",
    "Tank was already invalid before Tank.add(): sane: after add",
    "Tank.fail() broke sane: after fail",
    "A callback in Tank.watch() broke sane: after watch",
    "A callback in Tank.watchLater() broke sane: after watchLater",
    "Tank.leak broke sane: after leak",
    "passed",
    "Tank.later() broke result > 0: it is false",
    "Tank.forward() broke sane: after forward",
    "Tank.steps() broke sane: after steps",
    "passed",
    "Leaky.computed() broke sane: after computed",
    "Drum.later() broke result > 0: it is false",
    "passed",
    "pour() broke sane of Tank: after pour",
    "The call to open() broke count > 0: it is false",
  ]);
});

test.each([
  ["version-1", "./old-runtime.cjs"],
  ["version-1", "validated-by"],
  ["version-2", "./old-runtime.cjs"],
  ["version-2", "validated-by"],
])("beside the runtime of %s, the code of both is checked when %s loads first", async (version, first) => {
  const project = createProject({
    "old-runtime.cjs": released[`${version}-runtime.cjs`],
    "old.js": released["version-1-quick-paths.js"].replace("validated-by/runtime", "./old-runtime.cjs"),
    "new.js": checked(
      `import { Gauge } from "./old.js";
      /** @invariant \`this.level !== 3\` */ export class Meter extends Gauge { put(level) { this.level = level; } }`,
      "new.js",
    ),
    "main.js": `import "${first}";
      import { configure, isValidated, validate } from "validated-by";
      import { Gauge } from "./old.js"; import { Meter } from "./new.js";
      configure({ onViolation: (error) => console.log(error.member, error.validator), untracked: (run) => run() });
      new Gauge().set(5); new Meter().put(3); new Meter().put(-1); new Meter().set(3); new Meter().put(1);
      validate(Object.assign(new Gauge(), { level: -1 }));
      console.log(isValidated(Gauge), isValidated(Meter));`,
  });
  expect((await project.must("node main.js")).trim().split("\n")).toEqual([
    "set result !== 5",
    "put this.level !== 3",
    "put declared",
    "set this.level !== 3",
    "validate declared",
    "true true",
  ]);
});
