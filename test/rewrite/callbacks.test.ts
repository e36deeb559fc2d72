// Which getters and arrow functions the plan takes for a class's own work.
import { expect, test } from "vitest";
import { analyse } from "../../transformer/pipeline/analyse.ts";

function callbacksOf(members, heritage = "", options = {}) {
  const source = `import { helper } from "./helper.js";
    /** @invariant \`true\` */ class A ${heritage} {
      n = 0; ids = new Set(); onChange; signal = helper(); @column() stored = 0; accessor watched = 0;
      tick() {} set size(n) {} get total() { return this.tick(); } get plain() { return this.n; }
      private hidden() {} #own() {} /** @unvalidated */ loose() {} toString() {}
      ${members}
    }`;
  const { plan, diagnostics } = analyse(source, "a.ts", options);
  expect(diagnostics).toEqual([]);
  return plan.classes[0].callbacks;
}
const timer = (code) => `start() { const self = this; const { ids } = this; later(() => { ${code} }); }`;

test.each([
  "this.n++; this.tick()",
  "this.ids.delete(1); this.tick?.()",
  "this.ids?.clear(); this.size = 1",
  "this.hidden(); this.tick.call(this)",
  "this.#own(); super.inherited()",
  "this._inherited(); this.inherited()",
  "this.loose(); this.tick()",
  "delete this.ids.a; this[key]()",
  "[this.n] = [1]; [...this]",
  "({ a: this.n! } = b); for (const each of this);",
  "this.n++; helper(this)",
  "this.n++; this.onChange()",
  "this.n++; helper(this.total)",
  "this.stored = 1; this.stored = 2",
  "this.watched++; this.watched++",
  "this.ids.add(1); this.changes.next(1)",
  "Object.assign(this, {}); this.tick()",
  "helper(this.ids, 1); this.tick()",
  "ids.clear(); self.tick()",
  "this.n++; [1].forEach(() => this.tick())",
])("a callback is the class's own work: %s", (code) => {
  expect(callbacksOf(timer(code))).toMatchObject([{ member: "start", getter: false, skipsExit: false }]);
});

test.each([
  "this.tick()",
  "if (this.n > 0) this.tick(this.ids.size); this.size = this.plain",
  "helper(this.n); clearTimeout(this.ids); this.tick(); this.toString()",
  "this.tick().n++; other.n++; this.constructor.count++",
  "this.n++; this.ids.clear(); this.hidden(); helper(this.plain)",
  "this.signal() + this.signal()",
  "this.ids.add(this)",
  "this.stored = 1",
  "this.watched++",
  "this.changes.next(this.n)",
  "this.size = 1; this.size = 2",
  "this.tick(); helper(function () { this.n++; })",
  "helper(this.tick.bind(this)); this.tick()",
])("a callback is not: %s", (code) => {
  expect(callbacksOf(timer(code))).toEqual([]);
});

const WORK = "{ this.n++; this.tick(); }";

test("each is named after its member, and members themselves and static code are left out", () => {
  const found = callbacksOf(`
    constructor(done = () => ${WORK}) { this.assigned = () => { later(async () => ${WORK}); }; }
    save = debounce(() => ${WORK});
    field = () => ${WORK};
    get cached() ${WORK}
    private get inner() ${WORK}
    /** @unvalidated exit */ close() { later(() => ${WORK}); }
    indirect() { const notify = () => this.tick(); later(() => { this.n++; notify(); }); }
    static make() { later(() => ${WORK}); }
    other() { later(function () { return () => ${WORK}; }); return class { f = later(() => ${WORK}); }; }`);
  expect(found.map(({ member, getter, skipsExit }) => [member, getter, skipsExit])).toEqual([
    ["constructor", false, false],
    ["assigned", false, false],
    ["save", false, false],
    ["cached", true, false],
    ["inner", true, true],
    ["close", false, true],
    ["indirect", false, false],
  ]);
});

test("a getter that the option checks is a public member, and no callback", () => {
  const found = callbacksOf(`get cached() ${WORK} ${timer("this.n = this.plain")}`, "", { getters: true });
  expect(found.map(({ member }) => member)).toEqual(["start"]);
});

test("a write to what may be an inherited setter may be a call", () => {
  expect(callbacksOf(timer("this.n++; this.unknown = 1"), "extends Base")).toHaveLength(1);
  expect(callbacksOf(timer("this.n++; this.unknown = 1"))).toEqual([]);
});

test("the plan tells which may run before super() has returned", () => {
  const found = callbacksOf(`constructor() { super(() => ${WORK}); later(() => ${WORK}); }`, "extends Base");
  expect(found.map(({ beforeSuper }) => beforeSuper)).toEqual([true, false]);
});

test("a class with no invariant has none", () => {
  const source = `class A { /** @pre \`true\` */ tick() { later(() => ${WORK}); } }`;
  expect(analyse(source, "a.ts").plan.classes[0].callbacks).toEqual([]);
});
