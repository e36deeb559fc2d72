// Real Standard Schema libraries in every position, and Vue's proxies.
import { effect, reactive } from "@vue/reactivity";
import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { caught, load } from "../support/load.ts";

const source = `import { Order, Name } from "schemas";
/** @validatedBy Order */
export class Whole { item = { name: "tea" }; rename(name) { this.item.name = name; } }
export class Parts {
  /** @validatedBy Name */ name = "tea";
  schema = Name;
  rename(name) { this.name = name; }
  /** @validatedBy Order */ method(order) { return order.item.name; }
  parameter(_, /** @validatedBy Name */ name) { return name; }
  /** @validatedBy this.schema */ own(name) {}
}
/** @validatedBy [method] Order */
export class Listed { method(order) {} }
/** @validatedBy Order */
export const place = (order) => order.item.name;`;

const names = {
  zod: z.string().trim().min(1),
  Valibot: v.pipe(v.string(), v.trim(), v.minLength(1)),
  ArkType: type("string > 0").pipe((text) => text.trim()),
};
const objects = { zod: z.object, Valibot: v.object, ArkType: type };

describe.each(Object.keys(names))("%s", (library) => {
  const [Name, object] = [names[library], objects[library]];
  const schemas = { Name, Order: object({ item: object({ name: Name }) }) };
  const { Whole, Parts, Listed, place } = load(source, { modules: { schemas } });
  const positions = {
    class: [(name) => new Whole().rename(name), /: item\.name: ./],
    field: [(name) => new Parts().rename(name), /Name on name: ./],
    method: [(name) => new Parts().method({ item: { name } }), /: item\.name: ./],
    parameter: [(name) => new Parts().parameter(0, name), /argument name of/],
    property: [(name) => new Parts().own(name), /this\.schema: ./],
    brackets: [(name) => new Listed().method({ item: { name } }), /: item\.name: ./],
    function: [(name) => place({ item: { name } }), /: item\.name: ./],
  };

  test.each(Object.entries(positions))("on a %s", (_, [call, message]) => {
    call("coffee");
    expect(caught(() => call(""))).toMatchObject({ code: "ERR_VALIDATED_BY", message: expect.stringMatching(message) });
  });

  test("its output is never substituted", () => {
    expect([place({ item: { name: " tea " } }), new Parts().parameter(0, " tea ")]).toEqual([" tea ", " tea "]);
  });
});

test.each([
  ["zod", z.any().refine(async () => true)],
  [
    "Valibot",
    v.pipeAsync(
      v.any(),
      v.checkAsync(async () => true),
    ),
  ],
])("an async schema of %s is a TypeError that says so", (_, Order) => {
  const { place } = load(source, { modules: { schemas: { Order, Name: Order } } });
  expect(caught(() => place({}))).toMatchObject({
    name: "TypeError",
    message: expect.stringMatching(/Order .* must not be async/),
  });
});

test("an object in Vue's reactive() is checked, and stays reactive", () => {
  const { Tank } = load(
    "/** @invariant `this.level >= 0` */ export class Tank { level = 0; set(n) { this.level = n; } dip() { this.set(-1); this.set(2); } }",
  );
  const tank = reactive(new Tank());
  const seen = [];
  effect(() => seen.push(tank.level));
  tank.dip();
  expect(seen).toEqual([0, -1, 2]);
  expect(caught(() => tank.set(-1))).toMatchObject({ className: "Tank", member: "set" });
});
