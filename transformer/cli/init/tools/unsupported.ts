// Tools that compile sources in a way that we have no tested route into.
import { pluginLines } from "./bundlers.js";
import { analogLines } from "./frameworks.js";
import { type Tool, runs } from "./tool.js";

const VITEST = pluginLines("vite", "a Vitest config of its own");
const inTests = ["The nearest is to check your classes in tests that Vitest runs by itself.", ...VITEST];
const ANALOG = ["The nearest is to run your tests with Vitest and @analogjs/vite-plugin-angular.", ...analogLines];

function unsupported(name: string, sign: RegExp, lines: string[], more: Partial<Tool> = {}): Tool {
  const brings = ["Vite", "esbuild", "Rollup", "webpack", "Rspack"];
  return { name, sign, builds: true, brings, advise: () => ({ unsupported: true, lines }), ...more };
}

export const unsupportedTools: Tool[] = [
  unsupported(
    "Angular",
    /^(ng|@angular\/(cli|build)|@angular-devkit\/build-angular|angular\.json)$/,
    ['Its compiler reads your files itself, so "ng serve", "ng build" and "ng test" add no checks.', ...ANALOG],
    { replaces: ["Vite", "Vitest", "Jest", "webpack"], applies: (_, found) => !found.includes("Analog") },
  ),
  unsupported("Create React App", /^react-scripts$/, inTests, { replaces: ["Jest"] }),
  unsupported("Gatsby", /^gatsby$/, inTests),
  unsupported("Parcel", /^parcel$/, inTests),
  unsupported("Rsbuild", /^(rsbuild|@rsbuild\/core)$/, inTests),
  unsupported("unbuild", /^unbuild$/, inTests),
  unsupported("Vue CLI", /^vue-cli-service$/, inTests, { replaces: ["Jest"] }),
  unsupported("Wrangler", /^wrangler$/, inTests, {
    applies: (survey) => runs(survey, "wrangler") && !runs(survey, "vite"),
  }),
  unsupported("swc", /^swc$/, ['The nearest is to compile for development with "validated-by build".']),
];
