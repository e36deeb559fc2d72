import fs from "node:fs";
import { expect, test } from "vitest";
import { idleIncludes } from "../../transformer/options/idle-includes.ts";
import { fileFilter } from "../../transformer/options/options.ts";
import { rewrite } from "../../transformer/rewrite.ts";
import { caught, load, loadFiles } from "../support/load.ts";
import { createProject } from "../support/project.ts";

test.each([
  [{ getter: true }, "VB2001", /no option "getter".*\n.*Did you mean "getters"/],
  [{ colour: true }, "VB2001", /The options are enabled, include/],
  [{ entry: "no" }, "VB2002", /"entry" is 'no'.*\n.*true or false/],
  [{ include: [1] }, "VB2002", /"include" is \[ 1 \]/],
  ["src", "VB2002", /Set it to an object/],
])("%j is refused", (options, code, message) => {
  expect(caught(() => rewrite("", "a.ts", options))).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("include and exclude are globs relative to the project", () => {
  const files = ["src/a.ts", "src/b.test.ts", "lib/c.jsx", "src/a.d.ts", "src/a.css", "node_modules/x/d.js"];
  const chosen = (options) => files.filter((file) => fileFilter(options, "/project")(`/project/${file}`));
  expect(chosen({})).toEqual(["src/a.ts", "src/b.test.ts", "lib/c.jsx"]);
  expect(chosen({ include: "src", exclude: ["**/*.test.ts"] })).toEqual(["src/a.ts"]);
  expect(chosen({ include: ["./lib/**", "node_modules/x"] })).toEqual(["lib/c.jsx", "node_modules/x/d.js"]);
  expect(chosen({ include: ["!src"] })).toEqual(["lib/c.jsx"]);
});

test.each([
  ["app/(shop)", "app/(shop)/a.ts", "app/shop/a.ts"],
  ["app/(shop)/**/*.@(ts|tsx)", "app/(shop)/x/a.tsx", "app/(shop)/a.js"],
  ["app/(a)/(..)(..)b/*.{ts,js}", "app/(a)/(..)(..)b/a.js", "app/a/b/a.js"],
  ["app/[my-id]/*.ts", "app/[my-id]/a.ts", "app/id/a.ts"],
  ["app/[[...slug]]", "app/[[...slug]]/a.ts", "app/slug/a.ts"],
  ["app/(a|b)/[0-9].ts", "app/b/1.ts", "app/c/1.ts"],
  ["app/\\(shop\\)", "app/(shop)/a.ts", "app/shop/a.ts"],
  ["app\\(shop)\\**\\*.ts", "app/(shop)/x/a.ts", "app/a.ts"],
  [".\\app\\", "app/a.ts", "lib/a.ts"],
  ["/pro (1)/app", "app/a.ts", "lib/a.ts"],
  [".", "app/a.ts", "node_modules/x/a.ts"],
])("%s matches %s and not %s", (glob, inside, outside) => {
  const chosen = (options) => [inside, outside].filter(fileFilter(options, "/pro (1)"));
  expect(chosen({ include: glob })).toEqual([inside]);
  expect(chosen({ exclude: glob })).not.toContain(inside);
});

test("globs and the places in reports see through symbolic links", () => {
  const { at } = createProject({ "real/src/a.ts": "", "real/other/b.ts": "", "shared/c.ts": "" });
  fs.symlinkSync(at("real"), at("link"), "junction");
  fs.symlinkSync(at("shared"), at("real/lib"), "junction");
  for (const [root, home] of [
    ["link", "real"],
    ["real", "link"],
  ]) {
    const files = [`${home}/src/a.ts`, `${home}/other/b.ts`, "shared/c.ts"].map(at);
    expect(files.map(fileFilter({ include: ["src", "lib/*.ts"] }, at(root)))).toEqual([true, false, true]);
    expect(rewrite("/** @validatedBy Boolean */ export class A {}", files[0], { root: at(root) }).code).toContain(
      '"src/a.ts',
    );
  }
});

test("an include that matches nothing is a warning, unless another build may use it", () => {
  const { folder, at } = createProject({ "client/App.vue": "", "server/a.ts": "", "docs/a.md": "" });
  const idle = (include, files?) =>
    idleIncludes({ include }, folder, "here", files?.map(at)).map(({ message }) => /has "(.*)"/.exec(message)[1]);
  expect(idle(undefined, [])).toEqual([]);
  expect(idle(["client", "**/a.ts", "sever", "docs", "!test"])).toEqual(["sever", "docs"]);
  expect(idle(["client", "server", "sever"], ["server/a.ts"])).toEqual(["sever"]);
  expect(idle("client", ["server/a.ts"])).toEqual(["client"]);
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
