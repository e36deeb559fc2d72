// Members that are not rewritten: those of an adopted subclass, and those of an untagged ancestor.
import { expect, test, vi } from "vitest";
import { checked, loadFiles, outcome } from "../support/load.ts";
import { createProject } from "../support/project.ts";

const base = `/** @invariant \`this.n >= 0\` */
  export class Base { n = 0; set(n) { this.n = n; } protected hidden() {} /** @pre \`n > 0\` */ static make(n) {} }`;
const adopted = (members, call, settings = {}) =>
  outcome(
    `import { Sub } from "./sub.js"; import { Base } from "./base.js";\n${call}`,
    {
      "base.ts": base,
      "sub.ts": `import { Base } from "./base.js"; export class Sub extends Base { ${members} }`,
    },
    settings,
  );
const broke = (member) => `${member} broke this.n >= 0: it is false`;
const HEARD = ".then(() => 'passed', (error) => error.message.split('\\n')[0])";

// prettier-ignore
test.each([
  ["a getter is not checked", "get g() { return (this.n = -1); }", "new Sub().g", -1],
  ["a static method is not checked", "static f(sub) { return (sub.n = -1); }", "Sub.f(new Sub())", -1],
  ["an override of a protected method is not checked", "hidden() { return (this.n = -1); }", "new Sub().hidden()", -1],
  ["a static override inherits its rule", "static make(n) {}", "(new Sub(), Sub.make(0))", "The call to Sub.make() broke n > 0: it is false"],
  ["a class in a property stays as it is", "static { this.prototype.Type = Map; }", "new Sub().Type === Map", true],
  ["a detached async method runs", "async f() { return 1; }", "(0, new Sub().f)()", 1],
  ["an async method rejects, and does not throw, on entry", "async f() {}", `Object.assign(new Sub(), { n: -1 }).f()${HEARD}`, "Sub was already invalid before Sub.f(): this.n >= 0: it is false"],
  ["a `then` with no handler passes the value on", "async f() { return 1; }", "new Sub().f().catch(() => {}).then((n) => n)", 1],
  ["a violation reaches a `then` that comes late", "async f() { this.n = -1; }", `(async (done) => (done.catch(() => {}), await 0, await 0, done${HEARD}))(new Sub().f())`, broke("Sub.f()")],
  ["the calls of a private async helper are nested", "async f() { await this.#g(); } async #g() { await 0; this.n = -1; this.set(0); }", `new Sub().f()${HEARD}`, "passed"],
  ["a generator that throws is checked", "*f() { this.n = -1; throw 1; }", "new Sub().f().next()", broke("Sub.f()")],
  ["a settled promise is left with no own key", "async f() {}", "(async (done) => (await done, Object.getOwnPropertyNames(done).length))(new Sub().f())", 0],
])("in an adopted subclass, %s", async (_, members, call, expected) => {
  expect(await adopted(members, call)).toBe(expected);
});

test("the calls of an adopted async generator are nested, also when another call started it", async () => {
  const members = "async *inner() { await 0; this.n = -1; this.set(0); } start() { return this.inner().next(); }";
  expect(await adopted(members, `new Sub().start()${HEARD}`)).toBe("passed");
});

test("an adopted getter is checked with the option", async () => {
  const settings = { options: { getters: true } };
  expect(await adopted("get g() { return (this.n = -1); }", "new Sub().g", settings)).toBe(broke("Sub.g"));
});

test("an adopted async method that is compiled to a generator is checked when it ends", async () => {
  const method = "async f(n) { this.n = -1; await 0; this.n = n; }";
  const settings = { esbuild: { supported: { "async-await": false } } };
  expect(await adopted(method, `new Sub().f(0)${HEARD}`, settings)).toBe("passed");
  expect(await adopted(method, `new Sub().f(-1)${HEARD}`, settings)).toBe(broke("Sub.f()"));
});

test("an anonymous subclass goes by its parent's name, and its constructor raises no alarm", async () => {
  const make = `(0, eval)("(Base) => class extends Base { constructor() { super(); this.set(-1); this.set(0); } }")(Base)`;
  expect(await adopted("", `new (${make})().set(-1)`)).toBe(broke("Base.set()"));
});

test("an ancestor's async method that is reached through `super` makes nested calls, and a race still shows", async () => {
  const source = `class Far { n = 0; set(n) { this.n = n; } async f() { await 0; this.n = -1; this.set(-1); await 0; this.n = 0; } }
    /** @invariant \`this.n >= 0\` */ class A extends Far { async f() { await super.f(); } async g() { await super.f(); } }
    const a = new A();`;
  expect(await outcome(`${source}\n(await a.f(), await a.g(), a.n)`)).toBe(0);
  expect(await outcome(`${source}\n(a.f(), await 0, await a.f())`)).toMatch(
    /^A was already invalid .* f\(\) suspended/,
  );
});

test("an object that only borrows the class, or the prototype itself, is not checked", async () => {
  const warm = "new Base().set(0)";
  expect(await adopted("", `(${warm}, Base.prototype.set.call({ n: 0, constructor: Base }, -1))`)).toBeUndefined();
  expect(await adopted("", `(${warm}, Base.prototype.set(-1))`)).toBeUndefined();
});

test("a name in brackets that the ancestor lacks is an error at the first object", async () => {
  const source = `import { Far } from "./far.js"; /** @validatedBy [f, g] min(1), max(2) */ class A extends Far {}`;
  const far = (members) => ({ "far.ts": `export class Far { ${members} }` });
  expect(await outcome(`${source}\nnew A()`, far("f() {}"))).toMatch(/is set on g, but A has no such method/);
  expect(await outcome(`${source}\nnew A().g(3)`, far("f() {} g = (n) => n"))).toMatch(/A\.g\(\) broke max\(2\)/);
});

test.each([
  ["its own rejection, if nobody listens", "sub.fail(); await pause();", "no"],
  ["nothing, if the caller catches that", "try { await sub.fail(); } catch {} await pause();", ""],
  [
    "nothing, if the caller catches that a tick later",
    "const p = sub.fail(); await 0; await 0; await 0; try { await p; } catch {} await pause();",
    "",
  ],
  ["the violation, if the caller awaits", "await sub.spoil(); await pause();", broke("Sub.spoil()")],
])("an adopted async method leaves unhandled %s", async (_, code, expected) => {
  const project = createProject({
    "base.js": checked(base.replace("protected ", ""), "base.js"),
    "main.js": `import { Base } from "./base.js";
      class Sub extends Base { async fail() { await 0; throw new Error("no"); } async spoil() { await 0; this.n = -1; } }
      const [sub, pause] = [new Sub(), () => new Promise(setImmediate)];
      process.on("unhandledRejection", (error) => console.log(error.message.split("\\n")[0]));
      ${code}`,
  });
  expect((await project.must("node main.js")).trim()).toBe(expected);
});

test("a wrapper has the name, length, kind, properties and metadata of its method", async () => {
  const members = `plain(a, b) {} async later(a) {} marked() {}
    static { this.prototype.marked.route = "/"; this.prototype.Old = function (n) { this.n = n; };
      for (const name of ["plain", "later"]) Reflect.defineMetadata("path", name, this.prototype[name]); }`;
  await import("reflect-metadata");
  const look = `((sub) => [new sub.Old(3).n, ...["plain", "later", "marked"].map((name) => sub[name]).map((f) =>
    [f.name, f.length, f.constructor.name, Reflect.ownKeys(f), Reflect.getMetadata("path", f)])])(new Sub())`.replace(
    "\n",
    "",
  );
  expect(await adopted(members, look)).toEqual(await adopted(members, look, { plain: true }));
  expect(await adopted(members, look)).toContainEqual(["plain", 2, "Function", ["length", "name"], "plain"]);
});

test("the stack of a wrapped member's violation starts at its caller", async () => {
  const members =
    "f() { this.n = -1; } *g() { this.n = -1; } async h() {} static { this.prototype.i = function () { this.n = -1; }; }";
  for (const call of [
    "new Sub().f()",
    "new Sub().i()",
    "new Sub().g().next()",
    "await Object.assign(new Sub(), { n: -1 }).h()",
  ]) {
    const caller = `(async function caller() { try { ${call}; } catch (error) { return /at .*/.exec(error.stack)[0]; } })()`;
    expect(await adopted(members, caller)).toMatch(/^at caller/);
  }
});

test("a decorator may call an object before its constructor, which is still blamed for breaking another", async () => {
  const source = `const early = (_, { addInitializer }) => void addInitializer(function () { this.set(-1); });
    /** @invariant \`this.n >= 0\` */ class A { n = 0; constructor(other) { other?.set(-1); } @early set(n) { this.n = n; } }`;
  expect(await outcome(`${source}\nnew A().n`)).toBe(0);
  expect(await outcome(`${source}\nnew A(new A())`)).toBe(broke("A.set()"));
});

test("a class whose interface is in a mocked module runs, with a warning", () => {
  const warn = vi.spyOn(console, "warn").mockImplementationOnce(() => {});
  const source =
    'import type { Store } from "store"; /** @validatedBy Store */ export class A implements Store { put() { return 1; } }';
  const { A } = loadFiles({ "main.ts": source }, { modules: { store: { _Store$contract: vi.fn() } } });
  expect(new A().put()).toBe(1);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("is mocked")]]);
});
