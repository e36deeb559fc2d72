// An invariant may read a derived value whose own code calls a public method. Each case uses the real library.
import { describe, expect, test } from "vitest";
import { caught, load, outcome } from "../support/load.ts";

// prettier-ignore
const LIBRARIES = {
  MobX: {
    imports: 'import { autorun as effect, configure, makeObservable, observable, computed } from "mobx"; configure({ enforceActions: "never" });',
    members: "n = 1; get total() { return this.sum(); }",
    setUp: "makeObservable(this, { n: observable, total: computed });",
    n: "n", total: "total",
  },
  "MobX, boxed": {
    imports: 'import { autorun as effect, configure, observable, computed } from "mobx"; configure({ enforceActions: "never" });',
    members: "state = observable({ n: 1 });",
    setUp: "this.total = computed(() => this.sum());",
    n: "state.n", total: "total.get()",
  },
  Preact: {
    imports: 'import { computed, effect, signal } from "@preact/signals-core";',
    members: "n = signal(1); total = computed(() => this.sum());",
    n: "n.value", total: "total.value",
  },
  Vue: {
    imports: 'import { computed, effect, ref } from "@vue/reactivity";',
    members: "n = ref(1); total = computed({ get: () => this.sum(), set() {} });",
    n: "n.value", total: "total.value",
  },
};

describe.each(Object.entries(LIBRARIES))("%s", (name, { imports, members, setUp = "", n, total }) => {
  const rule = (self) => `${self}.${total} === ${self}.${n} * 2 && ${self}.${n} >= 0`;
  const tags = { condition: `@invariant \`${rule("this")}\``, validator: "@validatedBy sound" };
  const cases = Object.keys(tags).flatMap((tag) => [
    [tag, "a check", ""],
    [tag, "an effect", `effect(() => void this.${total});`],
  ]);

  // Vue gives a stale value where the others throw, so nothing shows a validator's cycle.
  test.each(cases.filter(([tag, first]) => name !== "Vue" || tag === "condition" || first === "a check"))(
    "a %s may read it, when %s evaluates it first",
    (tag, _, watch) => {
      const { make } = load(`${imports} const sound = (cart) => ${rule("cart")};
        /** ${tags[tag]} */
        class Cart { ${members} constructor() { ${setUp} ${watch} } sum() { return this.${n} * 2; } set(n) { this.${n} = n; } }
        export function make() { const cart = new Cart(); return { cart, read: () => cart.${total}, write: (n) => (cart.${n} = n) }; }`);
      const { cart, read, write } = make();
      write(2);
      expect(read()).toBe(4);
      cart.set(3);
      expect([read(), cart.sum()]).toEqual([6, 6]);
      expect(caught(() => cart.set(-1))).toMatchObject({ member: "set", when: "exit" });
      expect(caught(() => cart.sum())).toMatchObject({ member: "sum", when: "entry" });
    },
  );
});

test.each([
  ["a getter", "get next() { return this.drop(); }", "a.next"],
  ["a stored callback", "timer = keep(() => this.drop());", "a.timer.run()"],
])("%s that no check runs is a client still", async (_, member, use) => {
  const source = `const keep = (run) => ({ run });
    /** @invariant \`this.n >= 0 && this.timer !== null\` */
    class A { n = 0; timer; ${member} drop() { this.n--; } } const a = new A();
    ${use}`;
  expect(await outcome(source)).toMatch(/^A\.drop\(\) broke/);
});

test("conditions on calls still run inside a read", async () => {
  const source = `/** @invariant \`this.size >= 0\` */
    class A { get size() { return this.count(); } /** @post \`result > 0\` */ count() { return 0; } }
    new A().size`;
  expect(await outcome(source)).toMatch(/^A\.count\(\) broke result > 0/);
});

test("a true cycle is reported", async () => {
  const source = `import { computed } from "@preact/signals-core";
    /** @invariant \`this.total.value >= 0\` */
    class A { total = computed(() => this.sum()); sum() { return this.total.value; } }
    new A()`;
  expect(await outcome(source)).toMatch(/^new A\(\) broke .*Cycle detected/);
});

test("with the option getters, a derived value is not checked from inside, and any other getter is", () => {
  const { A } = load(
    `import { computed, configure, makeObservable, observable } from "mobx"; configure({ enforceActions: "never" });
    /** @invariant \`this.double >= 0 && this.plain >= 0\` */
    export class A {
      n = 1;
      constructor() { makeObservable(this, { n: observable, double: computed }); }
      get double() { return this.n * 2; }
      get plain() { return this.n; }
    }`,
    { options: { getters: true } },
  );
  const a = new A();
  expect(a.double).toBe(2);
  a.n = -1;
  expect(caught(() => a.plain).when).toBe("entry");
});

test("a validator's own word for a cycle is reported, inside a callback too", () => {
  const { Graph } =
    load(`function acyclic({ edges }) { if (edges.some(([a, b]) => a === b)) throw new Error("Cycle detected"); }
    /** @validatedBy acyclic */
    export class Graph { edges = []; constructor(listen) { listen((a, b) => this.add(a, b)); } add(a, b) { this.edges.push([a, b]); } }`);
  const listeners = [];
  const [first] = [1, 2].map(() => new Graph((listener) => listeners.push(listener)));
  first.edges.push([1, 1]);
  listeners[0](1, 2);
  expect(caught(() => first.add(1, 2)).when).toBe("entry");
  expect(caught(() => listeners[1](1, 1))).toMatchObject({ member: "add", when: "exit" });
});
