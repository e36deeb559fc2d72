import { type Tool, advice, runs } from "./tool.js";

export const pluginLines = (entry: string, where: string, key = "plugins"): string[] => [
  `In ${where}:`,
  `  import validatedBy from "validated-by/${entry}";`,
  `  ${key}: [validatedBy()]`,
];

function bundler(name: string, sign: RegExp, entry = name.toLowerCase(), key?: string): Tool {
  return { name, sign, builds: true, advise: () => advice(...pluginLines(entry, `the ${name} config`, key)) };
}

const noPlugins = (command: string, api: string): string =>
  `The command "${command}" takes no plugins, so build with a script that calls ${api}.`;

export const bundlers: Tool[] = [
  bundler("Vite", /^vite(\.config\.\w+)?$/),
  {
    ...bundler("tsup", /^tsup(-node|\.config\.\w+)?$/, "esbuild", "esbuildPlugins"),
    brings: ["esbuild", "Rollup"],
  },
  { ...bundler("tsdown", /^tsdown(\.config\.\w+)?$/, "rolldown"), brings: ["Rolldown"] },
  {
    name: "esbuild",
    sign: /^esbuild$/,
    builds: true,
    advise: (survey) =>
      advice(
        ...(runs(survey, "esbuild") ? [noPlugins("esbuild", "esbuild.build")] : []),
        ...pluginLines("esbuild", "the build script, before other plugins"),
      ),
  },
  bundler("Rollup", /^rollup(\.config\.\w+)?$/),
  bundler("Rolldown", /^rolldown(\.config\.\w+)?$/),
  bundler("webpack", /^webpack(\.config\.\w+)?$/),
  bundler("Rspack", /^(@rspack\/\w+|rspack(\.config\.\w+)?)$/),
  {
    name: "Babel",
    sign: /^(babel|@babel\/cli|babel\.config\.\w+|\.babelrc(\.\w+)?)$/,
    advise: () => advice("In the Babel config:", '  plugins: ["validated-by/babel"]'),
  },
  {
    name: "Bun",
    sign: /^(bun|@types\/bun|bunfig\.toml|bun\.lockb?)$/,
    advise: ({ commands }) =>
      advice(
        ...(commands.some((words) => words.join(" ").includes("bun build"))
          ? [noPlugins("bun build", "Bun.build")]
          : []),
        ...pluginLines("bun", "the call of Bun.build"),
        "At run time, preload a file that calls Bun.plugin(validatedBy()).",
      ),
  },
];
