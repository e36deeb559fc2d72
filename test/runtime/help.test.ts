import { expect, test } from "vitest";
import { caught, loadFiles } from "../support/load.ts";

const classes = loadFiles({
  "far.ts": "export class Far { n = 0; put(n) { this.n = n; } }",
  "main.ts": `import { Far } from "./far.js";
    /** @invariant \`this.n >= 0\` */ export class Empty { n = -1; constructor(_) {} }
    /** @invariant \`this.list.length >= 0\` */ export class Missing { list = []; clear() { this.list = undefined; } }
    /** @invariant \`this.n >= 0\` */
    export class Near extends Far {
      own(n) { this.n = n; return n; }
      load() { this.n = -1; return Promise.resolve().then(() => { this.n = 0; }); }
      async pause() { this.n = -1; await 0; this.n = 0; }
      /** @pre \`n > 0\` */ take(n) {}
    }`,
});
const { Empty, Missing, Near } = classes;
const helpIn = (action) => caught(action).message.match(/^ {2}help: +(.*)/gm) ?? [];

// prettier-ignore
test.each([
  ["a constructor with no arguments", () => new Empty(), /! after each such field.*@unvalidated/],
  ["a validator that threw on a missing field", () => new Missing().clear(), /! after each such field/],
  ["an object that is invalid on entry", () => Object.assign(new Near(), { n: -1 }).own(0), /tag the caller @revalidates/],
  ["a member of an untagged class", () => new Near().put(-1), /@unvalidated \[put\]/],
  ["both of those", () => Object.assign(new Near(), { n: -1 }).put(0), /@unvalidated \[put\].*@revalidates/],
  ["a scene that a test has set", () => Object.assign(new Near(), { n: -1 }).own(0), /alreadyInvalid: "allow"/],
  ["one that makes the validator throw", () => Object.assign(new Missing(), { list: undefined }).clear(), /! after.*alreadyInvalid/],
  ["a race", () => { const near = new Near(); near.pause(); near.own(0); }, /^(?!.*alreadyInvalid).*name the lock in the invariant/],
  ["a method that returned a promise", () => new Near().load(), /load\(\) returned a promise.*make it async/],
])("%s gets one line of help", (_, action, expected) => {
  expect(helpIn(action)).toEqual([expect.stringMatching(expected)]);
});

// prettier-ignore
test.each([
  ["a constructor with arguments", () => new Empty(1)],
  ["a plain break", () => new Near().own(-1)],
  ["a precondition", () => new Near().take(0)],
])("%s gets none", (_, action) => {
  expect(helpIn(action)).toEqual([]);
});
