import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { loadFiles } from "../support/load.ts";
import { runs } from "../support/runs.ts";
import { KINDS, calls, hierarchies, writeProgram } from "./generate.ts";

// A planted violation in a background call is printed as well as thrown.
vi.spyOn(console, "error").mockImplementation(() => {});

const drained = () => new Promise((resolve) => setImmediate(resolve));

/** Runs a program's calls, overlapping or one by one, and gives all that it logged, with a mark for each microtask. */
async function run(files, script, { plain = false, overlap = true, corrupting = -1, closes = false }) {
  const [trace, violations] = [[], []];
  let checks = 0;
  const world = {
    log: (value) => void trace.push(value instanceof Promise ? "a promise" : JSON.stringify(value)),
    caught: (error) => void (error instanceof Error ? violations.push(error) : trace.push(`caught ${error}`)),
    follow: (promise) => void promise.then(world.log, world.caught),
    check: ({ dips, corrupt, closed }) => (checks++, dips === 0 && !corrupt && !closed),
  };
  const { Leaf } = loadFiles(files, { plain, modules: { world: { world } } });
  // The violation of an adopted async method cannot reach an `await`.
  process.on("unhandledRejection", world.caught);
  const objects = [await (Leaf[`make${Leaf.name}`]?.(false) ?? new Leaf()), new Leaf()];
  [objects[1].other, objects[0].other] = objects;

  const stepAll = (steps, early) =>
    steps.next().then((step) => {
      world.log(step);
      return step.done
        ? undefined
        : early
          ? steps.return().then((last) => (last.done ? last : stepAll(steps, false)))
          : stepAll(steps, false);
    });
  const clock = (async () => {
    for (let tick = 0; overlap && tick < 60; tick++) trace.push(await Promise.resolve(`tick ${tick}`));
  })();

  for (const [index, { object, method, ticks, early }] of script.entries()) {
    try {
      const result = objects[object][`m${method}`](index === corrupting);
      if (KINDS[method] === "sync") world.log(result);
      else if (KINDS[method] === "async") world.follow(result);
      else if (KINDS[method] === "async generator") world.follow(stepAll(result, early));
      else
        for (const item of result) {
          world.log(await item);
          if (early) break;
        }
    } catch (error) {
      world.caught(error);
    }
    if (!overlap) await drained();
    for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
    if (index === corrupting) break;
  }
  if (closes) objects[script.at(-1).object].close();
  await Promise.all([clock, drained()]);
  process.off("unhandledRejection", world.caught);
  return { trace, violations, checks };
}

test("a checked build of a correct program leaves the plain build's trace, microtask for microtask", async () => {
  const property = fc.asyncProperty(hierarchies.map(writeProgram), calls, async (files, script) => {
    const [plain, checked] = [await run(files, script, { plain: true }), await run(files, script, {})];
    expect([...plain.violations, ...checked.violations]).toEqual([]);
    expect(checked.trace).toEqual(plain.trace);
    expect([plain.checks, checked.checks > 0]).toEqual([0, true]);
  });
  await fc.assert(property, runs(200));
});

test("with one corrupting call planted, the report names that call", async () => {
  const property = fc.asyncProperty(hierarchies.map(writeProgram), calls, fc.nat(), async (files, script, choice) => {
    const corrupting = choice % script.length;
    const { violations } = await run(files, script, { overlap: false, corrupting });
    const named = violations
      .filter(({ when, args }) => when !== "entry" && args[0] === true)
      .map(({ member }) => member);
    expect(named, violations.map(({ stack }) => stack).join("\n")).toContain(`m${script[corrupting].method}`);
    expect(violations.filter(({ target }) => !target.corrupt)).toEqual([]);
  });
  await fc.assert(property, runs(200));
});

test("closing an object while calls are suspended blames none of them", async () => {
  const property = fc.asyncProperty(hierarchies.map(writeProgram), calls, async (files, script) => {
    const { violations } = await run(files, script, { closes: true });
    // A call that starts on the closed object is rightly refused.
    const wrong = violations.filter(({ when, target }) => when !== "entry" || !target.closed);
    expect(wrong.map(({ message }) => message)).toEqual([]);
  });
  await fc.assert(property, runs(100));
});

test("a factory that leaves its object invalid is the call that is named", async () => {
  const withFactory = hierarchies.map((types) =>
    types.with(-1, { ...types.at(-1), tag: "own", factory: types.at(-1).factory.replace("none", "sync") }),
  );
  const property = fc.asyncProperty(withFactory.map(writeProgram), async (files) => {
    const world = { check: ({ dips, corrupt }) => dips === 0 && !corrupt };
    const { Leaf } = loadFiles(files, { modules: { world: { world } } });
    const member = `make${Leaf.name}`;
    await expect(async () => Leaf[member](true)).rejects.toMatchObject({ member });
  });
  await fc.assert(property, runs(50));
});
