import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { analyse } from "../../transformer/pipeline/analyse.ts";
import { catalogue } from "../../transformer/diagnostics/catalogue.ts";
import { format } from "../../transformer/diagnostics/diagnostic.ts";
import { tagProblems } from "../../transformer/diagnostics/tag-problems.ts";
import { generate, mayBeRefused } from "../../transformer/pipeline/generate.ts";
import { rewrite } from "../../transformer/rewrite.ts";
import { caught, load } from "../support/load.ts";
import { readTree } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const folder = path.join(checkout, "fixtures/diagnostics");
const names = fs.readdirSync(folder).filter((name) => name.endsWith(".ts"));

test.each(names)("%s gives the severity and the code in its name", async (name) => {
  const { diagnostics } = rewrite(fs.readFileSync(path.join(folder, name), "utf8"), name, { format: "script" });
  const kinds = new Set(diagnostics.map(({ severity, code }) => `${severity}.${code}`));
  expect([...kinds]).toEqual([name.split("-")[0]]);
  await expect(`${diagnostics.map(format).join("\n")}\n`).toMatchFileSnapshot(
    path.join(folder, name.replace(/ts$/, "txt")),
  );
});

test("the editor, which writes only the files that may be refused, misses no diagnostic", () => {
  const missed = names.filter((name) => {
    const analysis = analyse(fs.readFileSync(path.join(folder, name), "utf8"), name);
    const [known, options] = [analysis.diagnostics.length, { format: "script" } as const];
    return !mayBeRefused(analysis, options) && generate(analysis, options).diagnostics.length > known;
  });
  expect(missed).toEqual([]);
});

test("every problem with a tag has a fixture, but for those that need a huge file or a fault", () => {
  const codes = Object.values(tagProblems).map(({ code }) => code);
  expect(codes.filter((code) => !names.some((name) => name.includes(code)))).toEqual([
    "VB1018",
    "VB1019",
    "VB1032",
    "VB1033",
  ]);
});

test("every code is used once, and is in the docs", () => {
  const codes = Object.values(catalogue).map(({ code }) => code);
  const docs = Object.values(readTree(path.join(checkout, "docs"))).join();
  expect(new Set(codes).size).toBe(codes.length);
  expect(codes.filter((code) => !docs.includes(code))).toEqual([]);
});

test("a tag with an error is left out, and the others take effect", () => {
  const source = "/** @validatedBy missing */ export class A {}\n/** @invariant `false` */ export class B {}";
  const { A, B } = load(rewrite(source, "a.ts").code, { plain: true });
  expect(new A()).toBeInstanceOf(A);
  expect(caught(() => new B()).className).toBe("B");
});

test("a user's text reaches the terminal as text", () => {
  const [{ message }] = rewrite("/** @validatedBy check(\u001b[31m\u202e */ export class A {}", "a.ts").diagnostics;
  expect(message).toContain("\\u001b[31m\\u202e");
});
