// A check's reads must never become dependencies of an effect. Each case counts how often a real Vue effect runs.
import { effect, pauseTracking, reactive, readonly, ref, resetTracking, shallowReactive } from "@vue/reactivity";
import { afterEach, expect, test } from "vitest";
import { configure, validate } from "../../runtime/index.ts";
import { caught, load } from "../support/load.ts";

const { Cart, Plain, Selfish, Signal, total, visit } = load(`import { reactive, ref } from "@vue/reactivity";
/** @invariant \`this.items.every((item) => item.count > 0) && (!this.chosen || this.items.includes(this.chosen))\` */
export class Cart {
  items = [{ count: 1 }, { count: 2 }];
  chosen = undefined;
  title = "cart";
  name() { return this.title; }
  choose() { this.items = this.items.filter(Boolean); this.chosen = this.items[0]; }
  dip(other) { this.items[0].count = 0; other.name(); this.items[0].count = 1; }
  spoil() { this.items[0].count = 0; }
}
export class Plain { limit = 1; /** @pre \`this.limit > 0\` @post \`this.limit === old(this.limit)\` */ run() {} }
/** @pre \`order.limit > 0\` */ export function total(order) {}
/** @revalidates holder.cart */ export function visit(holder) {}
class Reactive { constructor() { return reactive(this); } }
/** @invariant \`this.n >= 0\` */
export class Selfish extends Reactive { n = -1; constructor() { super(); this.set(-2); this.set(0); } set(n) { this.n = n; } }
/** @invariant \`this.n.value >= 0\` */ export class Signal { n = ref(0); /** @pre \`this.n.value < 9\` */ ping() {} }`);

/** How often an effect that does `action` has run, once `change` has been made. */
function runs(action, change) {
  let count = 0;
  effect(() => (count++, action()));
  change();
  return count;
}

afterEach(() => configure({ untracked: undefined, explain: undefined }));

// This comes first: a deep proxy shows the runtime how to pause Vue's tracking, and a shallow one does not.
test("a shallow proxy is checked through its target", () => {
  const cart = shallowReactive(new Cart());
  expect(
    runs(
      () => cart.name(),
      () => (cart.items = [{ count: 1 }]),
    ),
  ).toBe(1);
  expect(caught(() => cart.spoil()).member).toBe("spoil");
});

test.each([
  ["a method", (cart) => cart.name()],
  ["a method of a read-only view", (cart) => readonly(cart).name()],
  ["validate()", (cart) => validate(cart)],
  ["a snapshot", (cart) => (configure({ explain: true }), cart.name())],
])("%s adds no dependency, even on proxies that the object has stored", (_, action) => {
  const cart = reactive(new Cart());
  cart.choose();
  expect(
    runs(
      () => action(cart),
      () => cart.items[0].count++,
    ),
  ).toBe(1);
});

test("what the method itself reads is still tracked", () => {
  const cart = reactive(new Cart());
  expect(
    runs(
      () => cart.name(),
      () => (cart.title = "basket"),
    ),
  ).toBe(2);
});

test("nor do conditions on calls, or the path of @revalidates", () => {
  const [plain, holder] = [reactive(new Plain()), reactive({ cart: new Cart() })];
  expect(
    runs(
      () => [plain.run(), total(plain)],
      () => plain.limit++,
    ),
  ).toBe(1);
  expect(
    runs(
      () => visit(holder),
      () => (holder.cart = new Cart()),
    ),
  ).toBe(1);
  expect(caught(() => total(reactive({ limit: 0 }))).kind).toBe("precondition");
});

test("a proxy and its target are one object", () => {
  const target = new Cart();
  reactive(target).dip(target);
  target.dip(reactive(target));
  expect(caught(() => new Selfish().set(-1)).member).toBe("set");
  expect(Reflect.ownKeys(target)).toEqual(["items", "chosen", "title"]);
});

test("a violation leaves tracking on", () => {
  const [cart, other] = [reactive(new Cart()), ref(0)];
  expect(
    runs(
      () => [caught(() => cart.spoil()), other.value],
      () => other.value++,
    ),
  ).toBe(2);
});

test("`untracked` gets every check, and must call its callback", () => {
  let calls = 0;
  configure({ untracked: (run) => (calls++, pauseTracking(), run(), resetTracking()) });
  const signal = new Signal();
  calls = 0;
  expect(
    runs(
      () => signal.ping(),
      () => signal.n.value++,
    ),
  ).toBe(1);
  expect(calls).toBe(3);
  configure({ untracked: () => {} });
  expect(() => signal.ping()).toThrow("did not call its callback");
  expect(() => configure({ untracked: 1 })).toThrow("must be a function");
});

test("a proxy that throws on unknown keys, or answers them all, is checked as any other", () => {
  const strict = { get: (target, key) => (key in target ? target[key] : Reflect.apply(undefined, 0, [])) };
  const obliging = { get: (target, key) => (key in target ? target[key] : {}) };
  for (const handler of [strict, obliging]) {
    new Proxy(new Plain(), handler).run();
    expect(caught(() => new Proxy(new Cart(), handler).spoil()).member).toBe("spoil");
  }
});
