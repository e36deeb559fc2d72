import { expect, test } from "vitest";
import { caught, load } from "../support/load.ts";
import { createProject } from "../support/project.ts";

const { Graph, Holder, connect } = load(`
/** @validatedBy {@link validateGraph} - every edge joins two nodes */
export class Graph {
  #version = 0;
  nodes = new Set(["a"]);
  edges = [];
  constructor(edge) { if (edge) this.edges.push(edge); }
  addEdge(edge, fail) { this.#version++; this.edges.push(edge); if (fail) throw fail; }
  set first(edge) { this.edges[0] = edge; }
}
function validateGraph({ nodes, edges }) {
  if (edges.some(({ to }) => !nodes.has(to))) throw new Error("edge to a node outside the graph");
}
/** @validatedBy this.verdict */
export class Holder {
  #secret;
  hold(value, reason = "held") { this.#secret = this.value = value; this.reason = reason; }
  verdict() { return this.reason; }
}
/** @pre \`port > 0 && port < 2 ** 16\` - a port has 16 bits */
export function connect(host, port) {}
`);
const edge = { from: "a", to: "b" };
const held = (value, reason?) => caught(() => new Holder().hold(value, reason)).message;

test("a broken invariant", () => {
  expect(caught(() => new Graph().addEdge(edge)).message).toMatchInlineSnapshot(`
    "Graph.addEdge() broke validateGraph: edge to a node outside the graph
      arguments: { from: "a", to: "b" }
      state:     Graph { nodes: Set { "a" }, edges: [{ from: "a", to: "b" }], #version: 1 }
      tag:       src/main.ts:2:5 - every edge joins two nodes
      explain:   VALIDATED_BY_EXPLAIN=Graph.addEdge"
  `);
});

test("an object that was invalid already", () => {
  const graph = new Graph();
  graph.edges.push(edge);
  expect(caught(() => graph.addEdge({ to: "a" })).message).toMatchInlineSnapshot(`
    "Graph was already invalid before Graph.addEdge(): validateGraph: edge to a node outside the graph
      arguments: { to: "a" }
      state:     Graph { nodes: Set { "a" }, edges: [{ from: "a", to: "b" }], #version: 0 }
      tag:       src/main.ts:2:5 - every edge joins two nodes
      help:      if addEdge() is meant to run before init() or after close(), tag it @unvalidated; if the caller changed the state and this call mends it, tag the caller @revalidates with this object; if tests write fields to set a scene, set alreadyInvalid: "allow" (VALIDATED_BY_ALREADY_INVALID=allow)
      explain:   VALIDATED_BY_EXPLAIN=Graph"
  `);
});

test("a method that threw", () => {
  expect(caught(() => new Graph().addEdge(edge, new RangeError("full"))).message).toMatchInlineSnapshot(`
    "Graph.addEdge() broke validateGraph: edge to a node outside the graph
      thrown:    RangeError: full
      arguments: { from: "a", to: "b" }, RangeError: full
      state:     Graph { nodes: Set { "a" }, edges: [{ from: "a", to: "b" }], #version: 1 }
      tag:       src/main.ts:2:5 - every edge joins two nodes
      explain:   VALIDATED_BY_EXPLAIN=Graph.addEdge"
  `);
});

test("a precondition", () => {
  expect(caught(() => connect("localhost", 70000)).message).toMatchInlineSnapshot(`
    "The call to connect() broke port > 0 && port < 2 ** 16: a port has 16 bits
      values:    port > 0 = true
                 port = 70000
                 port < 2 ** 16 = false
                 2 ** 16 = 65536
      arguments: "localhost", 70000
      tag:       src/main.ts:20:5"
  `);
});

test("a constructor and a setter are named as they are called", () => {
  expect(caught(() => new Graph(edge)).message).toMatch(/^new Graph\(\) broke validateGraph: edge/);
  expect(caught(() => (new Graph().first = edge)).message).toMatch(/^Graph\.first broke validateGraph: edge/);
});

test("loggers and test runners are kept from the object", () => {
  const graph = new Graph();
  const error = caught(() => graph.addEdge(edge));
  expect([error.name, error.target, error.args]).toEqual(["ViolationError", graph, [edge]]);
  expect(Object.keys(error)).toEqual(["code", "kind", "when", "className", "member", "validator"]);
  expect(Object.keys(JSON.parse(JSON.stringify(error)))).not.toContain("target");
});

test("values are previewed by their kind", () => {
  const values = [
    new Map([[1, new Date(0)]]),
    Uint8Array.of(1),
    /a/,
    -0,
    2n,
    Symbol("s"),
    function f() {},
    Object.create(null),
  ];
  expect(held(values)).toContain(
    "[Map { 1 => 1970-01-01T00:00:00.000Z }, Uint8Array [1], /a/, -0, 2n, Symbol(s), [function f], {}]",
  );
});

test("a preview shows fields that are named like an array's, hidden ones, and no more than two dozen", () => {
  const { Child } = load(`const key = "computed";
    /** @invariant \`this.ok\` */ class Parent { #n = 1; ok = true; }
    export class Child extends Parent { #n = 2; accessor "a b" = 3; accessor [key] = 4; spoil() { this.ok = false; } }`);
  expect(caught(() => new Child().spoil()).message).toContain('{ ok: false, #n: 2, ["a b"]: 3, #n (inherited): 1 }');
  expect(held({ 0: 1, length: 1 })).toContain('{ ["0"]: 1, length: 1 }');
  const letters = Object.fromEntries(Array.from({ length: 26 }, (_, at) => [String.fromCharCode(97 + at), 0]));
  expect(held(letters)).toContain("x: 0, … }");
});

test("the cause's stack ends where the violation's begins", () => {
  const { cause } = caught(() => new Graph().addEdge(edge));
  expect(cause.stack).toContain("validateGraph");
  expect(cause.stack).not.toContain("report.test.ts:");
});

test("a message stays short whatever the object", () => {
  const million = Array.from({ length: 1e6 }, (_, index) => index);
  const cycle = { name: "cycle" };
  cycle.self = cycle;
  const deep = million.slice(0, 1e5).reduce((next) => ({ next }), {});
  const wide = Object.fromEntries(million.slice(0, 1e5).map((index) => [`${index}`.padStart(300, "k"), million]));
  for (const value of [million, new Set(million), new Float64Array(1e6), "x".repeat(1e7), deep, wide, 10n ** 9999n])
    expect(held(value, "\u0000".repeat(1e6)).length).toBeLessThan(4000);
  expect(held(million)).toContain("… 999988 more]");
  expect(held(cycle)).toContain('{ name: "cycle", self: (circular) }');
});

test("writing a message runs none of the user's code", () => {
  const ran = [];
  const trap = (name) => () => ran.push(name);
  class Sly extends Map {
    static get name() {
      return trap("name")();
    }
    get size() {
      return trap("size")();
    }
    get [Symbol.toStringTag]() {
      return trap("tag")();
    }
    entries = trap("entries");
    toString = trap("toString");
    toJSON = trap("toJSON");
    [Symbol.iterator] = trap("iterator");
  }
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const getter = { get: trap("getter"), enumerable: true };
  const values = [
    new Sly(),
    Object.defineProperty({}, "x", getter),
    Object.defineProperty([], 0, getter),
    Object.defineProperty(new Error(), "message", getter),
    proxy,
  ];
  expect(held(values)).toContain("{ x: (accessor) }, [(accessor)], Error: , (unreadable)]");
  expect(ran).toEqual([]);
});

test("control characters are escaped, so the first line stays one line", () => {
  const message = held({ "\u001b[2J": "\u009b\u202e" }, "two\nlines\u0007");
  expect(message.split("\n")[0]).toBe("Holder.hold() broke this.verdict: two\\nlines\\u0007");
  expect(message.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("the stack starts in the user's code, and the runner shows the message once", async () => {
  const source = `import { validate } from "validated-by";
    /** @invariant \`this.level >= 0\` */
    export class Tank extends Set {
      level = 0;
      constructor(level = 0) { super(); this.level = level; }
      set(/** @validatedBy max(9) */ level) { this.level = level; }
      fail() { this.level = -1; throw 1; }
      async later() { await 0; this.level = -1; }
      /** @post \`result\` */ answer() {}
    }
    const broken = () => Object.assign(new Tank(), { level: -1 });
    export const actions = [() => new Tank(-1), () => new Tank().set(-1), () => new Tank().set(10), () => new Tank().fail(),
      () => new Tank().later(), () => new Tank().answer(), () => broken().add(1), () => validate(broken())];`;
  const project = createProject({
    "tank.js": source,
    "vitest.config.js": 'import validatedBy from "validated-by/vite"; export default { plugins: [validatedBy()] };',
    "tank.test.js": `import { test } from "vitest"; import { actions } from "./tank.js";
      test("frames", async () => { for (const action of actions) await (async () => action())().catch((error) => console.log("TOP", /\\n +at .*/.exec(error.stack)[0].trim())); });
      test("shown", () => actions[1]());`,
  });
  const { output } = await project.run("vitest run");
  expect(output.match(/^TOP .*tank\.js:\d+/gm)).toHaveLength(8);
  expect(output.match(/Tank\.set\(\) broke/g)).toHaveLength(1);
  expect(output).toMatch(/❯ Tank\.set tank\.js:6:/);
  expect(output).not.toContain("target");
});
