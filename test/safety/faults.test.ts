// After each fault, checks still fire and nothing is kept alive. Each case is a process of its own, with a real collector.
import { expect, test } from "vitest";
import { checked } from "../support/load.ts";
import { createProject } from "../support/project.ts";

const classes = checked(
  `
export const hooks = { validator() {}, field() {}, parent() {} };
const sound = (tank) => (hooks.validator(tank), tank.level >= 0);
class Parent { constructor() { this.touch(); hooks.parent(this); } touch() {} async opaque(promise) { await promise; } }
/** @validatedBy sound */
export class Tank extends Parent {
  level = 0;
  field = hooks.field(this);
  set(level) { this.level = level; }
  run(callback) { callback(); }
  /** @pre \`callback() !== 0\` */
  guarded(callback) {}
  *steps() { yield; }
  async wait(promise) { await promise; }
  forward(promise) { return this.wait(promise); }
}`,
  "tank.js",
);

const faults = {
  "a stack overflow in a method": `const dive = () => tank.run(dive); assert.throws(dive, RangeError);`,
  "a stack overflow around methods, at every depth": `
    const calls = [() => tank.set(1), () => [...tank.steps()], () => tank.touch(), () => tank.guarded(() => tank.set(1)), () => new Tank()];
    for (const call of calls) {
      let tries = 0;
      const dive = () => { try { dive(); } catch (error) { assert.ok(error instanceof RangeError, error); } if (tries++ < 600) call(); };
      dive();
    }`,
  "a stack overflow in a validator": `
    const dive = () => dive();
    hooks.validator = dive;
    assert.throws(() => tank.set(1), (error) => error.code === "ERR_VALIDATED_BY" && error.cause instanceof RangeError);
    hooks.validator = Boolean;`,
  "a stack overflow in a condition": `const dive = () => dive(); assert.throws(() => tank.guarded(dive), { kind: "precondition" });`,
  ...Object.fromEntries(
    ["parent", "field"].map((hook) => [
      `a throwing ${hook} in a constructor`,
      `hooks.${hook} = (half) => { watched.push(new WeakRef(half)); throw "failed"; };
      for (let count = 0; count < 300; count++) assert.throws(() => new Tank(), /failed/);
      hooks.${hook} = () => {};`,
    ]),
  ),
  "an abandoned generator": `tank.steps().next();`,
  "a promise that never settles": `for (const member of ["wait", "forward", "opaque"]) tank[member](new Promise(() => {}));`,
  "a throwing onViolation": `
    configure({ onViolation() { throw "handler"; } });
    assert.throws(() => tank.set(-1), /handler/);
    tank.level = 0;
    configure({ onViolation: undefined });`,
  "snapshots for explain": `configure({ explain: "all", sampling: true }); tank.set(1); tank.forward(new Promise(() => {}));`,
};

test.each(Object.entries(faults))("%s", async (_, fault) => {
  const project = createProject({
    "tank.js": classes,
    "main.js": `import assert from "node:assert"; import { configure } from "validated-by"; import { Tank, hooks } from "./tank.js";
      const watched = [];
      (() => {
        const tank = new Tank();
        watched.push(new WeakRef(tank));
        { ${fault} }
        for (const each of [tank, new Tank()]) assert.throws(() => each.set(-1), { code: "ERR_VALIDATED_BY", member: "set", when: "exit" });
      })();
      // The optimising compiler, on a thread of its own, can hold an object for a while.
      let alive = watched.length;
      for (let tries = 0; alive > 0 && tries < 50; tries++) {
        await new Promise((resolve) => setTimeout(resolve, tries));
        gc();
        alive = watched.filter((reference) => reference.deref()).length;
      }
      console.log("alive:", alive);`,
  });
  expect(await project.must("node --expose-gc main.js")).toBe("alive: 0\n");
});

test("two copies of the runtime share their state and their error", async () => {
  const project = createProject({
    "base.cjs": checked(
      "/** @invariant `this.level >= 0` */ class Base { level = 0; set(n) { this.level = n; } }\nexports.Base = Base;",
      "base.cjs",
    ),
    "main.js": checked(
      `import { createRequire } from "node:module"; import * as first from "validated-by"; import { Base } from "./base.cjs";
      const second = createRequire(import.meta.url)("validated-by");
      /** @validatedBy keys("level") */
      class Child extends Base { async dip() { await 0; this.set(-1); this.set(0); } }
      await new Child().dip();
      second.configure({ onViolation: (error) => console.log(error.className, error instanceof first.ViolationError, error instanceof second.ViolationError) });
      new Child().set(-1);
      console.log(first.ViolationError === second.ViolationError, first.isValidated(Base), second.isValidated(Child));`,
      "main.js",
    ),
  });
  expect(await project.must("node main.js")).toBe("Child true true\nfalse true true\n");
});

test("a worker thread has checks of its own, and its violation reaches the parent", async () => {
  const project = createProject({
    "tank.js": classes,
    "main.js": `import { Worker, isMainThread } from "node:worker_threads"; import { Tank } from "./tank.js";
      if (isMainThread) new Worker(import.meta.filename).on("error", (error) => console.log(error.code, error.member));
      else new Tank().set(-1);`,
  });
  expect(await project.must("node main.js")).toBe("ERR_VALIDATED_BY set\n");
});
