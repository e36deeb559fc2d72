import fs from "node:fs";
import path from "node:path";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";

export interface Toolchain {
  /** The installed version, or else the one that package.json asks for. */
  typescript: string | undefined;
  /** What is left for the user to do, for each tool that was found. */
  steps: [tool: string, lines: string[]][];
}

const plugin = (host: string, where: string): string[] => [
  `In ${where}:`,
  `  import validatedBy from "validated-by/${host}";`,
  "  plugins: [validatedBy()]",
];

/** A tool is in use if the project depends on it, names it in a script, or has its config file. */
const tools: [name: string, sign: RegExp, lines: (has: (name: string) => boolean) => string[]][] = [
  ["Vite", /^vite(\.config\.\w+)?$/, () => plugin("vite", "the Vite config")],
  ["Vitest", /^vitest(\.config\.\w+)?$/, () => plugin("vite", "the Vitest config")],
  ["esbuild", /^esbuild$/, () => plugin("esbuild", "the build script, before other plugins")],
  ["Rollup", /^rollup(\.config\.\w+)?$/, () => plugin("rollup", "the Rollup config")],
  ["Rolldown", /^rolldown(\.config\.\w+)?$/, () => plugin("rolldown", "the Rolldown config")],
  ["webpack", /^webpack(\.config\.\w+)?$/, () => plugin("webpack", "the webpack config")],
  ["Rspack", /^(@rspack\/\w+|rspack(\.config\.\w+)?)$/, () => plugin("rspack", "the Rspack config")],
  [
    "Bun",
    /^(bun|@types\/bun|bunfig\.toml|bun\.lockb?)$/,
    () => [
      ...plugin("bun", "the call of Bun.build"),
      "At run time, preload a file that calls Bun.plugin(validatedBy()).",
    ],
  ],
  [
    "Jest",
    /^(ts-jest|jest(\.config\.\w+)?)$/,
    (has) => [
      "In the Jest config:",
      `  transform: { "\\\\.[jt]sx?$": ["validated-by/jest", { next: "${["ts-jest", "@swc/jest"].find(has) ?? "babel-jest"}" }] }`,
    ],
  ],
  ["tsx", /^tsx$/, () => ["Run with: tsx --import validated-by/register FILE"]],
  ["Node", /^node$/, () => ["To run sources with no build: node --import validated-by/register FILE"]],
];

export function findToolchain(folder: string): Toolchain {
  const manifestFile = findUp(folder, "package.json");
  const manifest = (manifestFile ? readJson(manifestFile) : {}) as Record<string, Record<string, unknown> | undefined>;
  const dependencies = { ...manifest.dependencies, ...manifest.devDependencies };
  const signs = [
    ...Object.keys(dependencies),
    ...Object.values(manifest.scripts ?? {}).flatMap((script) => String(script).split(/[\s;&|]+/)),
    ...fs.readdirSync(manifestFile ? path.dirname(manifestFile) : folder),
  ];
  const steps = tools
    .filter(([, sign]) => signs.some((each) => sign.test(each)))
    .map(([name, , lines]): [string, string[]] => [name, lines((wanted) => signs.includes(wanted))]);
  const declared = /\d+(\.\d+)*/.exec(String(dependencies.typescript ?? ""))?.[0];
  return { typescript: installedVersion(folder, "typescript") ?? declared, steps };
}

export const acceptsPlugins = (typescript: string | undefined): boolean => !(Number.parseInt(typescript ?? "") >= 7);

/** The route for the compiler itself. */
export function compilerSteps(folder: string, typescript: string | undefined): string[] {
  if (!typescript) return ['TypeScript is not installed. Install it, and compile with "validated-by build".'];
  const [major = 0, minor = 4] = typescript.split(".").map(Number);
  if (major < 5 || (major === 5 && minor < 4)) return ["validated-by needs TypeScript 5.4 or later. Upgrade it first."];
  const build = 'Compile with "validated-by build" in place of tsc, which adds no checks.';
  if (major >= 7) return [build, "It needs no entry in the tsconfig."];
  if (installedVersion(folder, "ts-patch")) return ['Compile with "tspc" in place of tsc, which adds no checks.'];
  return [build, 'Or run "npm install --save-dev ts-patch@3", and compile with "tspc".'];
}

function installedVersion(folder: string, name: string): string | undefined {
  const manifest = findUp(folder, `node_modules/${name}/package.json`);
  return manifest && String(readJson(manifest).version);
}
