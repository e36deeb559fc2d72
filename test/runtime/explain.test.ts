import { afterEach, expect, test } from "vitest";
import { configure, validate } from "../../runtime/index.ts";
import { caught, load } from "../support/load.ts";

afterEach(() => configure({ explain: undefined, sampling: undefined }));

const { Box, List, work } = load(`
/** @invariant \`this.sound\` */
export class Box {
  sound = true;
  #count = 1;
  list = [1, 2, 3];
  bytes = new Uint8Array(3);
  map = new Map([["a", { size: 1 }]]);
  set = new Set(["x"]);
  nested = { when: new Date(0), owner: this };
  run(change) { change(this); }
  bump() { this.#count++; this.sound = false; }
  look() {}
}
export const work = { items: 0 };
const sorted = ({ items }) => ((work.items += items.length), items.every((item, at) => !(item < items[at - 1])));
/** @validatedBy sorted */
export class List {
  items = [];
  add(item) { this.items.push(item); }
}`);

const changed = (error) => /changed: +([^]*?)\n {2}\w/.exec(error.message)?.[1].split(/\n +/);
const hint = (error) => /VALIDATED_BY_EXPLAIN=(\S+)$/.exec(error.message)[1];

function changesBy(change) {
  configure({ explain: "all" });
  return changed(caught(() => new Box().run((box) => (change(box), (box.sound = false))))).slice(1);
}

test.each([
  [(box) => (box.list[1] = 9), ["list[1]: 2 → 9"]],
  [(box) => box.list.unshift(0), ["list[0]: (none) → 0"]],
  [(box) => (box.list = [...box.list, { id: 4 }]), ["list[3]: (none) → { id: 4 }"]],
  [(box) => (box.bytes[2] = 7), ["bytes[2]: 0 → 7"]],
  [(box) => box.map.get("a").size++, ['map.get("a").size: 1 → 2']],
  [(box) => box.map.delete("a"), ['map.get("a"): { size: 1 } → (none)']],
  [(box) => box.set.add("y").delete("x"), ['set: removed "x"', 'set: added "y"']],
  [(box) => box.nested.when.setTime(1), ["nested.when: 1970-01-01T00:00:00.000Z → 1970-01-01T00:00:00.001Z"]],
  [(box) => (box.nested["odd key"] = NaN), ['nested["odd key"]: (none) → NaN']],
  [(box) => box.list.splice(1, 1), ["list[1]: 2 → (none)"]],
  [(box) => (box.list.note = 1), ["list.note: (none) → 1"]],
  [(box) => (box.list = new Set([1])), ["list: [1, 2, 3] → Set { 1 }"]],
  [(box) => (box.bytes = new Int8Array(3)), ["bytes: Uint8Array [0, 0, 0] → Int8Array [0, 0, 0]"]],
  [
    (box) => ([box.list, box.set] = [box.set, box.list]),
    ['list: [1, 2, 3] → Set { "x" }', 'set: Set { "x" } → [1, 2, 3]'],
  ],
])("%s", (change, lines) => expect(changesBy(change)).toEqual(lines));

test.each([
  [new Set([{ n: 1 }]), (set) => [...set][0].n++, "extra.item({ n: 2 }).n: 1 → 2"],
  [
    Array.from({ length: 40 }).reduce((next) => ({ next }), { n: 1 }),
    function last(link) {
      return link.next ? last(link.next) : link.n++;
    },
    `…${"next.".repeat(14)}n: 1 → 2`,
  ],
  [Proxy.revocable({}, {}), ({ revoke }) => revoke(), undefined],
])("a change inside %s", (extra, change, line) => {
  configure({ explain: "all" });
  const box = Object.assign(new Box(), { extra });
  expect(changed(caught(() => box.run(() => (change(extra), (box.sound = false)))))[1]).toBe(line);
});

test("a break with no change in the object says so", () => {
  const { Gate, world } = load(
    "export const world = { open: true };\n/** @invariant `world.open` */ export class Gate { shut() { world.open = false; } }",
  );
  configure({ explain: "Gate" });
  expect(changed(caught(() => new Gate().shut()))).toEqual(["nothing in the object"]);
  expect(world.open).toBe(false);
});

test.each([
  ["Box", true],
  ["List, Box.bump", true],
  ["Box:1", true],
  [true, true],
  ["List", false],
  ["Box.look", false],
  ["Box:0", false],
  ["Box:2-9", false],
  ["Box:1-99", false],
  ["off", false],
  [false, false],
])("explain: %j covers a subclass's first call: %s", (explain, covered) => {
  configure({ explain });
  expect(!!changed(caught(() => new (class Crate extends Box {})().bump()))).toBe(covered);
});

test("many changes are cut short", () => {
  expect(changesBy((box) => (box.bytes = new Uint8Array(100).fill(1))).at(-1)).toBe("… 91 more");
});

test("the report's last line, run again, shows what the call changed", () => {
  const action = () => new Box().bump();
  expect(changed(caught(action))).toBeUndefined();
  configure({ explain: hint(caught(action)) });
  expect(caught(action).message).toMatchInlineSnapshot(`
    "Box.bump() broke this.sound: it is false
      values:    this.sound = false
      changed:   sound: true → false
                 #count: 1 → 2
      state:     Box { sound: false, list: [1, 2, 3], bytes: Uint8Array [0, 0, 0], map: Map { "a" => { size: 1 } }, set: Set { "x" }, nested: { when: 1970-01-01T00:00:00.000Z, owner: (circular) }, #count: 2 }
      tag:       src/main.ts:2:5
      explain:   VALIDATED_BY_EXPLAIN=Box.bump"
  `);
  expect(changed(caught(() => new Box().run((box) => (box.sound = false))))).toBeUndefined();
});

test("an object broken from outside: the last call that left it valid, and what has changed since", () => {
  const action = (finish) => () => {
    const box = new Box();
    box.run(() => {});
    box.look();
    box.sound = 0;
    finish(box);
  };
  configure({ explain: hint(caught(action((box) => box.bump()))) });
  expect(caught(action((box) => box.bump())).message).toMatchInlineSnapshot(`
    "Box was already invalid before Box.bump(): this.sound: it is 0
      values:    this.sound = 0
      valid:     after call 2, Box.look()
      changed:   sound: true → 0
      state:     Box { sound: 0, list: [1, 2, 3], bytes: Uint8Array [0, 0, 0], map: Map { "a" => { size: 1 } }, set: Set { "x" }, nested: { when: 1970-01-01T00:00:00.000Z, owner: (circular) }, #count: 1 }
      tag:       src/main.ts:2:5
      help:      if bump() is meant to run before init() or after close(), tag it @unvalidated; if the caller changed the state and this call mends it, tag the caller @revalidates with this object; if tests write fields to set a scene, set alreadyInvalid: "allow" (VALIDATED_BY_ALREADY_INVALID=allow)
      explain:   VALIDATED_BY_EXPLAIN=Box"
  `);
  expect(changed(caught(action(validate)))).toEqual(["sound: true → 0"]);
});

function fill(count, bad = -1) {
  const list = new List();
  work.items = 0;
  for (let call = 1; call <= count; call++) list.add(call === bad ? -1 : call);
  return work.items;
}

test("sampling is repeatable, and keeps the work in step with the calls", () => {
  configure({ sampling: true });
  expect(fill(3000)).toBe(fill(3000));
  expect(fill(30_000) / fill(3000)).toBeLessThan(11);
});

test("sampling checks every early call on each object", () => {
  configure({ sampling: true });
  fill(5000);
  for (let bad = 2; bad <= 64; bad++) expect(caught(() => fill(100, bad))).toMatchObject({ when: "exit", args: [-1] });
});

test("with no entry check, a sampled report does not blame the call that it happened to check", () => {
  const source = "/** @invariant `this.n >= 0` */ export class Sum { n = 0; add(n) { this.n += n; } }";
  const sum = new (load(source, { options: { entry: false } }).Sum)();
  configure({ sampling: true });
  const { message } = caught(() => Array.from({ length: 999 }, (_, call) => sum.add(call === 300 ? -1 : 0)));
  expect(message).toMatch(
    /^Sum\.add\(\) or a call that sampling skipped broke[^]*valid: +after call 29\d[^]*=Sum:29\d-30\d$/,
  );
});

test.each([301, 9001])("two reruns at most lead from a sampled report to call %i and its changes", (bad) => {
  configure({ sampling: true });
  let error = caught(() => fill(10_000, bad));
  expect(error.message).toMatch(/^List was already invalid before List\.add\(\) \(calls were sampled\)/);
  for (let reruns = 0; reruns < 2 && !changed(error); reruns++) {
    configure({ explain: hint(error) });
    error = caught(() => fill(10_000, bad));
  }
  expect(error).toMatchObject({ when: "exit", args: [-1] });
  expect([hint(error), changed(error)]).toEqual([`List:${bad}`, [`items[${bad - 1}]: (none) → -1`]]);
});
