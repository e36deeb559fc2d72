import { snippet, swap } from "../support/snippets.ts";

export const esbuild = { file: "esbuild.mjs", config: snippet("esbuild.mjs"), command: "node esbuild.mjs" };

export const vite = {
  file: "vite.config.js",
  config: swap(
    snippet("vite.config.js"),
    "plugins:",
    'build: { ssr: "src/main.ts", outDir: "out", sourcemap: true }, plugins:',
  ),
  command: "vite build",
  modeless: false as const,
  on: { VALIDATED_BY: "on" },
};
