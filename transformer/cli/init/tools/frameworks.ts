import type { Survey } from "../survey.js";
import { type Advice, type Tool, advice, installTsPatch, loadsPlugins } from "./tool.js";

const metro = (preset: string): Advice =>
  advice(
    "In babel.config.js:",
    `  module.exports = { presets: ["${preset}"], plugins: ["validated-by/babel"] };`,
    "Then clear Metro's cache once.",
  );

export const analogLines: string[] = [
  "In the Vitest config:",
  '  import validatedBy from "validated-by/vite";',
  "  plugins: [validatedBy(), angular({ fastCompile: true })]",
];

const NEST_MODES = 'Then "nest start" has checks, and "nest build" has none.';

function nest(survey: Survey): Advice {
  const settings = `${survey.textOf(/^\.?nest(-cli)?\.json$/)} ${survey.commands.filter((words) => words.includes("nest"))}`;
  if (/\brspack\b(?!"\s*:\s*false)/.test(settings))
    return advice(
      "In rspack.config.js:",
      '  import validatedBy from "validated-by/rspack";',
      "  export default (config) => ({ ...config, plugins: [...config.plugins, validatedBy()] });",
      NEST_MODES,
    );
  if (!loadsPlugins(survey))
    return {
      unsupported: true,
      lines: ['On TypeScript 7, the nearest is "validated-by build -p tsconfig.build.json" in place of "nest build".'],
    };
  const hasOtherBuilder = /\b(swc|webpack)\b(?!"\s*:\s*false)/.test(settings);
  return {
    needsTransformer: true,
    lines: [
      ...installTsPatch(survey),
      'Run "ts-patch install" now, and add it to the script "prepare" so that each install repeats it.',
      ...(hasOtherBuilder
        ? ['This builder cannot add checks, so give each "nest start" the flag "--builder tsc".']
        : []),
      NEST_MODES,
    ],
  };
}

export const frameworks: Tool[] = [
  {
    name: "Next",
    sign: /^next(\.config\.\w+)?$/,
    builds: true,
    replaces: ["Babel"],
    brings: ["webpack", "Rspack", "esbuild", "ts-node"],
    advise: () =>
      advice(
        "In the Next config:",
        '  import withValidatedBy from "validated-by/next";',
        "  export default withValidatedBy(nextConfig);",
      ),
  },
  {
    name: "Nest",
    sign: /^(nest|@nestjs\/cli|\.?nest-cli\.json)$/,
    builds: true,
    replaces: ["webpack", "Rspack", "swc", "ts-node"],
    advise: nest,
  },
  {
    name: "Nuxt",
    sign: /^nuxt(\.config\.\w+)?$/,
    builds: true,
    brings: ["Vite", "Rollup", "Rolldown", "esbuild"],
    advise: () =>
      advice(
        "In the Nuxt config, one plugin for the app and one for the server:",
        '  import validatedByRollup from "validated-by/rollup";',
        '  import validatedBy from "validated-by/vite";',
        "  vite: { plugins: [validatedBy()] },",
        "  nitro: { rollupConfig: { plugins: [validatedByRollup()] } },",
      ),
  },
  {
    name: "Astro",
    sign: /^astro(\.config\.\w+)?$/,
    builds: true,
    brings: ["Vite", "Rollup", "Rolldown", "esbuild"],
    advise: () =>
      advice(
        "In the Astro config:",
        '  import validatedBy from "validated-by/vite";',
        "  vite: { plugins: [validatedBy()] },",
        "Keep tagged code in modules: a tag in an .astro file gets a warning.",
      ),
  },
  {
    name: "Analog",
    sign: /^@analogjs\/(vite-plugin-angular|vitest-angular)$/,
    builds: true,
    replaces: ["Vite", "Vitest"],
    advise: () => advice(...analogLines, 'Only tests have checks: "ng serve" and "ng build" add none.'),
  },
  {
    name: "Expo",
    sign: /^expo$/,
    builds: true,
    replaces: ["React Native", "Babel"],
    advise: () => metro("babel-preset-expo"),
  },
  {
    name: "React Native",
    sign: /^react-native$/,
    builds: true,
    replaces: ["Babel"],
    advise: () => metro("module:@react-native/babel-preset"),
  },
];
