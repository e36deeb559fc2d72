import type { Survey } from "../survey.js";
import { pluginLines } from "./bundlers.js";
import { type Advice, type Tool, advice, installTsPatch, uses } from "./tool.js";

const TRANSFORMERS = ["ts-jest", "@swc/jest", "babel-jest"];

/** The transformer that Jest's config names outside its comments. Failing that, one that is installed. */
function transformerOf(survey: Survey, config: string): string | undefined {
  const code = config.replace(/("[^"\n]*"|'[^'\n]*')|\/\/.*|\/\*[^]*?\*\//g, "$1");
  const [, transform = ""] = /\btransform["']?\s*:([^]*)/.exec(code) ?? [];
  const firstIn = (text: string): string | undefined =>
    new RegExp(`["'](${TRANSFORMERS.join("|")})["'/]`).exec(text)?.[1];
  const named = firstIn(transform) ?? firstIn(code) ?? TRANSFORMERS.find((name) => uses(survey, name));
  return named === "babel-jest" ? undefined : named;
}

function jest(survey: Survey, found: string[]): Advice {
  const config = survey.textOf(/^jest\.config\./);
  const next = transformerOf(survey, config || JSON.stringify(survey.manifest.jest ?? ""));
  if (config.includes("next/jest") || (found.includes("Next") && !config && !next))
    return advice(
      "In the Jest config, round what next/jest makes:",
      '  import { withValidatedByJest } from "validated-by/next";',
      "  export default withValidatedByJest(createJestConfig(config));",
    );
  if (!next && found.some((name) => ["Babel", "React Native", "Expo"].includes(name)))
    return advice("It needs nothing more, since babel-jest reads the Babel config.");
  return advice(
    "In the Jest config, in place of any transform for the same files:",
    `  transform: { "\\\\.[jt]sx?$": ["validated-by/jest", { next: "${next ?? "babel-jest"}" }] }`,
  );
}

function tsNode(survey: Survey): Advice {
  const settings = survey.configs.flatMap(({ chain }) => [...chain.values()].map((json) => json["ts-node"]));
  const withSwc = settings.some((each) => (each as { swc?: unknown } | undefined)?.swc) || uses(survey, "--swc");
  if (withSwc) return advice('Run it with NODE_OPTIONS="--import validated-by/register".');
  return {
    needsTransformer: true,
    lines: [
      ...installTsPatch(survey),
      'In tsconfig.json, beside "compilerOptions":',
      '  "ts-node": { "compiler": "ts-patch/compiler" }',
    ],
  };
}

function mocha(survey: Survey): Advice {
  const settings = `${survey.textOf(/^\.mocharc\./)} ${survey.commands.filter((words) => words.includes("mocha"))}`;
  const withTsNode = /\bts-node\b/.test(settings) || (uses(survey, "ts-node") && !/\btsx\b/.test(settings));
  return withTsNode ? tsNode(survey) : advice("Run with: mocha --require validated-by/register");
}

/** Node runs a project's sources if a script names one, or if they are JavaScript that nothing builds. */
const runsSources = ({ commands, configs }: Survey, found: string[]): boolean =>
  commands.some(
    (words) =>
      words.includes("node") &&
      words.some((word) => /^--test$|\.[cm]?tsx?$/.test(word)) &&
      !words.some((word) => word.includes("ts-node")),
  ) ||
  (configs.length === 0 && found.length === 1);

export const runners: Tool[] = [
  {
    name: "Vitest",
    sign: /^vitest(\.config\.\w+)?$/,
    brings: ["Vite"],
    advise: () => advice(...pluginLines("vite", "the Vitest config")),
  },
  { name: "Jest", sign: /^(ts-jest|jest-expo|jest(\.config\.\w+)?)$/, brings: ["ts-node"], advise: jest },
  { name: "Mocha", sign: /^((ts-)?mocha|\.mocharc\.\w+)$/, brings: ["ts-node"], advise: mocha },
  {
    name: "Playwright",
    sign: /^(@playwright\/test|playwright\.config\.\w+)$/,
    advise: () =>
      advice(
        "As the first line of the Playwright config, for the code that tests import:",
        '  import "validated-by/register";',
      ),
  },
  { name: "ts-node", sign: /^ts-node(-dev|-esm|\/.+)?$/, advise: tsNode },
  { name: "tsx", sign: /^tsx$/, advise: () => advice("Run with: tsx --import validated-by/register FILE") },
  {
    name: "Deno",
    sign: /^deno(\.jsonc?|\.lock)?$/,
    builds: true,
    advise: () =>
      advice("Run with: deno run -A --preload npm:validated-by/register FILE", 'Give "deno test" the same flags.'),
  },
  {
    name: "Node",
    sign: /^node$/,
    applies: runsSources,
    advise: () => advice("To run sources with no build: node --import validated-by/register FILE"),
  },
];
