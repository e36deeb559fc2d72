// Where only the stack can tell that a call is nested, a frame that merely looks right must not hide a violation.
import { expect, test } from "vitest";
import { checked } from "../support/load.ts";
import { createProject } from "../support/project.ts";

const files = {
  "base.js": checked(
    `/** @invariant \`this.n >= 0\` */ export class Base { n = 0; set(n) { this.n = n; } }
    class Parent { constructor(fail) { this.set(-1); this.set(0); if (fail) throw fail; } }
    /** @invariant \`this.n >= 0\` */
    export class Child extends Parent { field = this.make?.(); set(n) { this.n = n; } }`,
    "base.js",
  ),
  "sub.js": `import { Base } from "./base.js";
    export class Test extends Base {
      constructor(other) { super(); this.set(-1); this.set(0); other?.set(-1); }
      async run(callback) { await callback(); this.set(-1); this.set(0); }
    }`,
};

// prettier-ignore
test.each([
  ["Node's own Test.run", "const job = new Test(), done = job.run(pause); await test(() => attempt(job)); await done;"],
  ["the run() of another class", "const job = new Test(), done = job.run(pause); await 0; new (class Other { run() { attempt(job); } })().run(); await done;"],
  ["a function named run", "const job = new Test(), done = job.run(pause); await 0; (function run() { attempt(job); })(); await done;"],
  ["the method itself, while it awaits its caller's code", "const job = new Test(); await job.run(async () => { await pause(); attempt(job); });"],
  ["a function that has the class's name", "const job = new Test(); ({ Test() { attempt(job); } }).Test();"],
  ["a very deep stack", "const job = new Test(), dive = (depth) => (depth ? [dive(depth - 1)] : attempt(job)); dive(500);"],
  ["a parent constructor that threw", "try { new Child(1); } catch {} attempt(Object.assign(Object.create(Child.prototype), { n: 0 }));"],
  ["a field that threw", "Child.prototype.make = () => { throw 1; }; try { new Child(); } catch {} attempt(Object.assign(Object.create(Child.prototype), { n: 0 }));"],
  ["a stack formatter of the user's", "Error.prepareStackTrace = () => 'none'; new Child(); const job = new Test(); await job.run(pause); attempt(job); console.log(new Error().stack === 'none' ? '' : 'lost');"],
])("%s hides nothing", async (_, code) => {
  const project = createProject({
    ...files,
    "main.js": `import { test } from "node:test"; import { Child } from "./base.js"; import { Test } from "./sub.js";
      const pause = () => new Promise((resolve) => setTimeout(resolve, 50));
      function attempt(object) { try { object.set(-1); } catch (error) { console.log("caught in", error.member); } object.n = 0; }
      ${code}`,
  });
  expect((await project.must("node main.js")).match(/caught in \w+|lost/g)).toEqual(["caught in set"]);
});
