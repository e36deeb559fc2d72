import { expect, test } from "vitest";
import { fileFilter, isEnabled } from "../../transformer/options.ts";
import { rewrite } from "../../transformer/rewrite.ts";
import { caught, load, loadFiles } from "../support/load.ts";

test.each([
  [{ getter: true }, "VB2001", /no option "getter".*\n.*Did you mean "getters"/],
  [{ colour: true }, "VB2001", /The options are enabled, include/],
  [{ entry: "no" }, "VB2002", /"entry" is 'no'.*\n.*true or false/],
  [{ include: [1] }, "VB2002", /"include" is \[ 1 \]/],
  ["src", "VB2002", /Set it to an object/],
])("%j is refused", (options, code, message) => {
  expect(caught(() => rewrite("", "a.ts", options))).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("the mode comes from the first that is set", () => {
  expect(isEnabled({}, false, {})).toBe(true);
  expect(isEnabled({}, true, {})).toBe(false);
  expect(isEnabled({}, false, { NODE_ENV: "production" })).toBe(false);
  for (const VALIDATED_BY of ["on", "1", "TRUE"]) expect(isEnabled({}, true, { VALIDATED_BY })).toBe(true);
  for (const VALIDATED_BY of ["Off", "0", "false"]) expect(isEnabled({}, false, { VALIDATED_BY })).toBe(false);
  expect(isEnabled({ enabled: false }, false, { VALIDATED_BY: "on" })).toBe(false);
  expect(caught(() => isEnabled({}, false, { VALIDATED_BY: "yes" })).code).toBe("VB2003");
});

test("include and exclude are globs relative to the project", () => {
  const files = ["src/a.ts", "src/b.test.ts", "lib/c.jsx", "src/a.d.ts", "src/a.css", "node_modules/x/d.js"];
  const chosen = (options) => files.filter((file) => fileFilter(options, "/project")(`/project/${file}`));
  expect(chosen({})).toEqual(["src/a.ts", "src/b.test.ts", "lib/c.jsx"]);
  expect(chosen({ include: "src", exclude: ["**/*.test.ts"] })).toEqual(["src/a.ts"]);
  expect(chosen({ include: ["./lib/**", "node_modules/x"] })).toEqual(["lib/c.jsx", "node_modules/x/d.js"]);
  expect(chosen({ include: ["!src"] })).toEqual(["lib/c.jsx"]);
});

const tank = `
  /** @invariant \`this.level >= 0\` */
  export class Tank { level = 0; set(level) { this.level = level; } get depth() { return this.level; } }`;
const files = {
  "tank.ts": tank,
  "main.ts": `import { Tank } from "./tank.js"; export { Tank };
  export class Adopted extends Tank { fill(level) { this.level = level; } get half() { return this.level / 2; } }`,
};
const broken = (Type) => Object.assign(new Type(), { level: -1 });

test("rewrite() ignores the mode", () => {
  expect(caught(() => new (load(tank, { options: { enabled: false } }).Tank)().set(-1)).when).toBe("exit");
});

test("entry: false checks only on the way out", () => {
  const { Tank, Adopted } = loadFiles(files, { options: { entry: false } });
  broken(Tank).set(0);
  broken(Adopted).fill(0);
  expect(caught(() => broken(Tank).set(-2)).when).toBe("exit");
});

test("getters: true checks getters too", () => {
  const { Tank, Adopted } = loadFiles(files, { options: { getters: true } });
  expect(caught(() => broken(Tank).depth)).toMatchObject({ when: "entry", member: "depth" });
  expect(caught(() => broken(Adopted).half)).toMatchObject({ when: "entry", member: "half" });
});

test("code that is rewritten already comes out as it is", () => {
  const once = rewrite("/** @invariant `this.n > 0` */ export class Once { n = 1; }", "once.ts");
  expect(once.map).not.toBeNull();
  expect(rewrite(once.code, "once.ts")).toEqual({ code: once.code, map: null, diagnostics: [] });
});
