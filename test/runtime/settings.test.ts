import { afterEach, expect, test } from "vitest";
import { configure } from "../../runtime/index.ts";
import { caught, checked, load } from "../support/load.ts";
import { createProject } from "../support/project.ts";

afterEach(() => configure({ onViolation: undefined }));

const source = `
/** @invariant \`this.level >= 0\` */
export class Tank {
  level = 0;
  set(/** @validatedBy max(9) */ level) { return (this.level = level); }
  async later(level) { await 0; return (this.level = level); }
}`;
const { Tank } = load(source);

test("onViolation is called in place of throwing, once for each breakage", async () => {
  const seen = [];
  configure({ onViolation: (error) => seen.push(`${error.kind} ${error.args}`) });
  const tank = new Tank();
  expect([-1, -2, 0, -3, 10, 11].map((level) => tank.set(level))).toEqual([-1, -2, 0, -3, 10, 11]);
  expect(await tank.later(-4)).toBe(-4);
  new Tank().set(-5);
  expect(seen).toEqual([
    "invariant -1",
    "invariant -3",
    "arguments 10",
    "arguments 11",
    "invariant -4",
    "invariant -5",
  ]);
  configure({ onViolation: undefined });
  expect(caught(() => tank.set(0)).when).toBe("entry");
});

test("the handler may call the broken object", () => {
  const tank = new Tank();
  configure({ onViolation: (error) => error.target.set(99) });
  tank.set(-1);
  expect(tank.level).toBe(99);
});

test.each([
  [{ samplng: true }, /no setting "samplng"\. Use sampling/],
  [{ sampling: "on" }, /sampling is "on", but must be a boolean/],
  [{ onViolation: "log" }, /onViolation is "log"/],
  [{ explain: "Graph:9-1" }, /explain is "Graph:9-1"/],
  [{ explain: "Graph addEdge" }, /explain is "Graph addEdge"/],
  [{ alreadyInvalid: "ignore" }, /alreadyInvalid is "ignore", but must be "report" or "allow"/],
  [{ alreadyInvalid: true }, /alreadyInvalid is true/],
  [{ colour: true }, /Use onViolation, sampling, explain/],
  [{ explain: 3 }, /explain is 3/],
  [null, /must be an object/],
])("%j is refused by name, and changes nothing", (settings, message) => {
  expect(() => configure(settings && { onViolation() {}, ...settings })).toThrow(message);
  expect(caught(() => new Tank().set(-1)).when).toBe("exit");
});

test.each([[[]], ["sampling"]])("%j is not an object of settings", (settings) => {
  expect(() => configure(settings)).toThrow("must be an object");
});

test("a setting takes effect on an object that is in use", () => {
  const [tank, seen] = [new Tank(), []];
  tank.set(1);
  tank.set(1);
  configure({ onViolation: ({ args }) => seen.push(...args) });
  for (const level of [-1, 0, -2]) tank.set(level);
  expect(seen).toEqual([-1, -2]);
});

test("the environment sets the same", async () => {
  const main = `${checked(source)}\nconst tank = new Tank(); for (let i = 0; i < 999; i++) tank.set(i === 500 ? -1 : 1); console.log("ended");`;
  const { run } = createProject({ "main.js": main });
  expect(await run("node main.js")).toMatchObject({
    ok: false,
    output: expect.stringContaining("ViolationError: Tank.set() broke"),
  });
  expect((await run("node main.js", { VALIDATED_BY_LOG: "on" })).output.match(/ViolationError|ended/g).sort()).toEqual([
    "ViolationError",
    "ended",
  ]);
  expect((await run("node main.js", { VALIDATED_BY_SAMPLING: "ON" })).output).toBe("ended\n");
  expect((await run("node main.js", { VALIDATED_BY_EXPLAIN: "Tank.set" })).output).toContain("level: 1 → -1");
  expect((await run("node main.js", { VALIDATED_BY_LOG: "loud" })).output).toContain(
    'VALIDATED_BY_LOG is "loud", but must be on, once or off',
  );
});

test("the environment can allow invalid objects, and print each kind of violation once", async () => {
  const main = `${checked(`export class Pair {
      /** @validatedBy min(0) */ a = 0;
      /** @validatedBy min(0) */ b = 0;
      set(key) { this[key] = -1; }
      look() {}
    }`)}
    class Triple extends Pair {}
    for (let i = 0; i < 3; i++) {
      Object.assign(new Pair(), { a: -1 }).look();
      Object.assign(new Pair(), { a: -1 }).set("a");
      new Pair().set("a"), new Pair().set("b"), new Triple().set("a");
    }`;
  const { run } = createProject({ "main.js": main });
  const headlines = async (env) => (await run("node main.js", env)).output.match(/(?<=^ViolationError: )[^:]*/gm);
  const broken = ["Pair.set() broke min(0) on a", "Pair.set() broke min(0) on b", "Triple.set() broke min(0) on a"];
  const found = ["look", "set"].map((member) => `Pair was already invalid before Pair.${member}()`);
  expect(await headlines({ VALIDATED_BY_LOG: "once" })).toEqual([...found, ...broken]);
  expect(await headlines({ VALIDATED_BY_LOG: "on" })).toHaveLength(15);
  expect(await headlines({ VALIDATED_BY_LOG: "ONCE", VALIDATED_BY_ALREADY_INVALID: "Allow" })).toEqual(broken);
  expect(await headlines({ VALIDATED_BY_ALREADY_INVALID: "report" })).toEqual([found[0]]);
  expect((await run("node main.js", { VALIDATED_BY_ALREADY_INVALID: "on" })).output).toContain(
    'VALIDATED_BY_ALREADY_INVALID is "on", but must be "report" or "allow"',
  );
});
