// Each input is rewritten in a process of its own, under a cap on memory and on processor time.
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

const TAGGED = "/** @invariant `true` */ export class A { m() {} }\n";
const nest = (open, middle, close, depth = 200_000) => open.repeat(depth) + middle + close.repeat(depth);

async function outcomes(sources, inWorker = false) {
  const project = createProject({
    ...Object.fromEntries(sources.map((source, index) => [`${index}.ts`, source])),
    "main.js": `import fs from "node:fs"; import { Worker, isMainThread } from "node:worker_threads"; import { rewrite } from "validated-by/rewrite";
      if (${inWorker} && isMainThread) new Worker(import.meta.filename);
      else for (let index = 0; index < ${sources.length}; index++) {
        const { map, diagnostics } = rewrite(fs.readFileSync(index + ".ts", "utf8"), "a.ts");
        console.log([...new Set(diagnostics.map(({ code }) => code))].join() || (map ? "rewritten" : "unchanged"));
      }`,
  });
  return (await project.must("ulimit -t 120 && node --max-old-space-size=1024 main.js")).trim().split("\n");
}

const deep = [
  nest("(", "1", ")"),
  nest("[", "", "]"),
  nest("{", "", "}"),
  nest("`${", "1", "}`"),
  "`${a}/*`; " + nest("(", "1", ")") + "/* */",
  "`${a}://` + " + nest("(", "1", ")"),
  "a = () => /`/; " + nest("(", "1", ")") + "; a = () => /`/;",
  nest("a => ", "1", ""),
  nest("a ? 1 : ", "1", ""),
  nest("if (a) b; else ", "c", ""),
  nest("while (a) ", ";", ""),
  nest("new ", "A", ""),
  nest("!", "a", "", 2e6),
  nest('(")", ', "1", ")"),
  nest("(/[)]/, ", "1", ")"),
  `type T = ${nest("A<B, ", "C", ">")}`,
  `a${".b()".repeat(1e6)}`,
  "(".repeat(200_000),
];

test("nesting deeper than the parser can take is a diagnostic, on a worker's smaller stack too", async () => {
  expect(await outcomes(deep.map((code) => TAGGED + code))).toEqual(deep.map(() => "VB1019"));
  expect(await outcomes([TAGGED + nest("(", "1", ")", 3500)], true)).toEqual(["VB1019"]);
});

test("deep code that the parser can take is rewritten, and a file without tags is never parsed", async () => {
  const inMethod = (code) => `/** @invariant \`true\` */ export class A { async m() { ${code} } }`;
  const sources = [
    inMethod(nest("(await ", "1", ")", 600)),
    inMethod(`a${" + a".repeat(20_000)}`),
    `${TAGGED}"${"(".repeat(9999)}"`,
  ];
  expect(await outcomes([...sources, deep[0], `"@validatedBy a"; ${deep[0]}`])).toEqual([
    ...sources.map(() => "rewritten"),
    "unchanged",
    "unchanged",
  ]);
});

test("a tag or a file that is too long is a diagnostic", async () => {
  const tag = (text) => `/** ${text} */ export class A {}`;
  const padding = `/*${" ".repeat(21 * 2 ** 20)}*/`;
  const sources = [
    tag(`@validatedBy keys(${"1,".repeat(1e6)})`),
    tag(`@invariant \`${"1+".repeat(2001)}1\``),
    TAGGED + padding,
    padding,
  ];
  expect(
    await outcomes([
      ...sources,
      tag(`@pre a > ${"word ".repeat(1e5)}`),
      tag(`@validatedBy ${nest("(", "a", ")", 1900)}`),
    ]),
  ).toEqual(["VB1017", "VB1017", "VB1018", "unchanged", "unchanged", "VB1003"]);
});

test("inputs that invite quadratic work stay under the caps", async () => {
  const many = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("\n");
  const comment = (text) => `/** ${text}\n@invariant \`true\` */ export class A {}`;
  const sources = [
    many(5000, (n) => `/** @validatedBy check${n} */ export class A${n} { m() {} } function check${n}() {}`),
    `/** @invariant \`true\` */ export class A { ${many(10_000, (n) => `/** @pre \`a > ${n}\` */ m${n}(a) {}`).replaceAll("\n", " ")} }`,
    `${TAGGED}class B0 extends A {}\n${many(5000, (n) => `class B${n + 1} extends B${n} { async m() {} }`)}`,
    many(10_000, () => "/** @pre `true` - a */") + " export function f() {}",
    ...[" ", "\n", "*", "`", '"', "@a ", "{@link ", "\n```", "\n * "].map((piece) =>
      comment(piece.repeat(500_000) + "\n"),
    ),
  ];
  expect(await outcomes(sources)).toEqual(sources.map(() => "rewritten"));
  expect(await outcomes([many(5000, (n) => `/** @validatedBy missing${n} */ export class Named${n} {}`)])).toEqual([
    "VB1001",
  ]);
});
