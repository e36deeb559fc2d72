import type { Survey } from "../survey.js";
import { type Advice, type Tool, advice, installTsPatch, loadsPlugins } from "./tool.js";

const metro = (preset: string): Advice =>
  advice(
    "In babel.config.js:",
    `  module.exports = { presets: ["${preset}"], plugins: ["validated-by/babel"] };`,
    "Then clear Metro's cache once.",
  );

function nest(survey: Survey): Advice {
  if (!loadsPlugins(survey))
    return {
      unsupported: true,
      lines: ['On TypeScript 7, the nearest is "validated-by build -p tsconfig.build.json" in place of "nest build".'],
    };
  const settings = `${survey.textOf(/^\.?nest(-cli)?\.json$/)} ${survey.commands.filter((words) => words.includes("nest"))}`;
  const hasOtherBuilder = /\b(swc|rspack|webpack)\b(?!"\s*:\s*false)/.test(settings);
  return {
    needsTransformer: true,
    lines: [
      ...installTsPatch(survey),
      'Run "ts-patch install" now, and add it to the script "prepare" so that each install repeats it.',
      ...(hasOtherBuilder
        ? ['Only the tsc builder can add checks, so give each "nest start" the flag "--builder tsc".']
        : []),
      'Then "nest start" has checks, and "nest build" has none.',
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
