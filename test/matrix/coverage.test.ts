import { describe, expect, test } from "vitest";
import { fixture } from "../support/bank.ts";
import { createProject } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { toolchain } from "./toolchain.ts";

const VITEST = "vitest run --globals --coverage --coverage.reporter json-summary --coverage.provider";
const JEST = "jest --runInBand --cacheDirectory cache --coverage --coverageReporters json-summary --coverageProvider";
const BABEL = { presets: ["@babel/preset-typescript"], plugins: ["@babel/plugin-transform-modules-commonjs"] };

const jest = (next: string) => ({ "jest.config.mjs": swap(snippet("jest.config.mjs"), '"ts-jest"', `"${next}"`) });
const vitest = { "vite.config.js": snippet("vite.config.js") };

describe.each([
  ["Vitest with V8", `${VITEST} v8`, vitest],
  ["Vitest with Istanbul", `${VITEST} istanbul`, vitest],
  ["babel-jest with Istanbul", `${JEST} babel`, { ...jest("babel-jest"), ".babelrc": BABEL }],
  ["@swc/jest with Istanbul", `${JEST} babel`, jest("@swc/jest")],
  ["ts-jest with Istanbul", `${JEST} babel`, jest("ts-jest")],
  ["@swc/jest with V8", `${JEST} v8`, jest("@swc/jest")],
  [
    "the Babel plugin with Istanbul",
    `${JEST} babel --no-cache`,
    { ".babelrc": { ...BABEL, plugins: [...BABEL.plugins, "validated-by/babel"] } },
  ],
])("%s", (_, command, files) => {
  test("counts the same branches and functions with checks as without, under the file's own name", async () => {
    const compilerOptions = { target: "es2022", module: "commonjs", isolatedModules: true };
    const project = createProject(
      { ...fixture("hosts/coverage"), "package.json": {}, "tsconfig.json": { compilerOptions }, ...files },
      toolchain("hosts"),
    );
    const figures = async (VALIDATED_BY: string) => {
      expect(await project.must(command, { VALIDATED_BY })).toContain(`checks are ${VALIDATED_BY}`);
      const { branches, functions } = JSON.parse(project.read("coverage/coverage-summary.json"))[
        project.at("src/[id].ts")
      ];
      return { branches, functions };
    };
    expect(await figures("on")).toEqual(await figures("off"));
  });
});
