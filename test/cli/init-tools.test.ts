// Which tools `init` finds in a project. The matrix follows its advice with the real ones.
import { expect, test } from "vitest";
import { surveyProject } from "../../transformer/cli/init/survey.ts";
import { findToolchain } from "../../transformer/cli/init/toolchain.ts";
import { findTsconfigs } from "../../transformer/files/tsconfig.ts";
import { createProject } from "../support/project.ts";

const NO_EMIT = { "tsconfig.json": { compilerOptions: { noEmit: true } } };
const JEST = { devDependencies: { jest: "*", "ts-jest": "*" } };
const SWC_CONFIG = `import type { JestConfigWithTsJest } from "ts-jest";
export default { testMatch: ["**/*.ts"], transform: { /* "ts-jest" */ ts: "@swc/jest" } };`;

function stepsFor(dependencies: string, script = "", files = {}) {
  const devDependencies = Object.fromEntries(dependencies.split(" ").map((name) => [name, "*"]));
  const { folder } = createProject({
    "package.json": { devDependencies, scripts: { script } },
    "tsconfig.json": {},
    ...files,
  });
  const { steps, linting } = findToolchain(surveyProject(folder, findTsconfigs(folder)));
  return [...steps, ...linting];
}

// A tool with "!" has no route, and one with "+" needs the transformer in the tsconfig.
test.each([
  ["TypeScript+", "", "tsc && node dist/main.js"],
  ["TypeScript+ Vitest", "vitest vite", "tsc -p tsconfig.build.json && vitest", NO_EMIT],
  ["TypeScript+ Jest", "jest ts-jest ts-node"],
  ["TypeScript+ esbuild", "esbuild", "tsc && node bundle.mjs"],
  ["Type checking alone!", "", "tsc", NO_EMIT],
  ["Node", "", "node --watch src/main.ts", NO_EMIT],
  ["Vite", "vite", "tsc -b && vite build", NO_EMIT],
  ["tsup", "tsup esbuild", "tsup && tsc --emitDeclarationOnly"],
  ["tsdown Vitest", "tsdown vitest", "tsc --noEmit; tsdown"],
  ["Next Jest ESLint", "next webpack jest ts-node eslint", "next dev --webpack", NO_EMIT],
  [
    "Nest+ Jest oxlint",
    "@nestjs/cli ts-node ts-loader webpack jest oxlint",
    "nest build; node -r ts-node/register jest",
  ],
  ["Expo Jest", "expo react-native jest", "", { "babel.config.js": "" }],
  ["React Native", "react-native", "", { "babel.config.js": "" }],
  ["Babel", "@babel/cli", "babel src -d lib"],
  ["Angular! Playwright", "@angular/cli vitest @playwright/test", "ng test"],
  ["Nuxt Vitest", "nuxt vite vitest"],
  ["Analog", "@angular/cli @analogjs/vite-plugin-angular vitest"],
  ["Astro", "astro"],
  ["Nest", "@nestjs/cli @rspack/core", "nest build -b rspack"],
  ["swc!", "@swc/cli", "swc src -d dist"],
  ["TypeScript+ Mocha+", "mocha ts-node", "mocha"],
  ["ts-node+", "ts-node", "ts-node src/main.ts", NO_EMIT],
  ["Deno", "", "", { "deno.json": {} }],
])("finds %s, given %s and the script %j", (expected, dependencies, script = "", files = {}) => {
  const names = stepsFor(dependencies, script, files).map(
    ({ tool, unsupported, needsTransformer }) =>
      tool.replace(/ \d.*/, "") + (unsupported ? "!" : needsTransformer ? "+" : ""),
  );
  expect(names.join(" ")).toBe(expected);
});

test.each([
  ["withValidatedByJest", "next jest", "", { "jest.config.ts": 'import nextJest from "next/jest.js";' }],
  ['next: "ts-jest"', "next jest ts-jest", "", { "jest.config.js": "" }],
  ['next: "@swc/jest"', "jest ts-jest @swc/jest", "", { "jest.config.ts": SWC_CONFIG }],
  ['next: "@swc/jest"', "", "", { "package.json": { ...JEST, jest: { transform: { ts: ["@swc/jest"] } } } }],
  ['next: "babel-jest"', "jest ts-jest", "", { "jest.config.json": { transform: { ts: "babel-jest" } } }],
  ['"plugins": ["validated-by"]', "", "", { ".eslintrc.js": "" }],
  ["configs.recommended", "", "", { ".eslintrc.js": "", "eslint.config.js": "" }],
  ["needs nothing more", "react-native jest"],
  ["--builder tsc", "@nestjs/cli", "", { "nest-cli.json": { compilerOptions: { builder: "swc" } } }],
  ["--builder tsc", "@nestjs/cli", "nest start -b swc --watch"],
  ["--builder tsc", "@nestjs/cli", "", { "nest-cli.json": { compilerOptions: { webpack: true } } }],
  ["takes no plugins", "esbuild", "esbuild src/main.ts --bundle"],
  ["takes no plugins", "", "bun build src/main.ts"],
  ["mocha --require validated-by/register", "mocha ts-node tsx", "", { ".mocharc.json": { require: "tsx" } }],
  ["NODE_OPTIONS", "mocha ts-node", "", { "tsconfig.json": { "ts-node": { swc: true } } }],
])("says %j, given %s", (expected, dependencies, script = "", files = {}) => {
  expect(
    stepsFor(dependencies, script, files)
      .flatMap(({ lines }) => lines)
      .join("\n"),
  ).toContain(expected);
});
