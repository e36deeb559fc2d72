import { tsconfig } from "./project.ts";

const LOOSE = { strict: false, types: ["node"], lib: ["esnext"] };

const esbuild = (entries: string[], options: object, plugins: string) => `
  import { build } from "esbuild";
  import validatedBy from "validated-by/esbuild";
  await build({ entryPoints: ${JSON.stringify(entries)}, outdir: "out", bundle: true, platform: "node", format: "esm",
    sourcemap: true, plugins: [${plugins}], ...${JSON.stringify(options)} });`;

const vite = (entries: string[], plugins: string) => `
  import validatedBy from "validated-by/vite";
  export default { logLevel: "error", plugins: [${plugins}],
    build: { outDir: "out", ssr: true, sourcemap: true, target: "node20", rolldownOptions: { input: ${JSON.stringify(entries)} } } };`;

/** Ways to build `entries` from src/ into out/. Each gives its command and its files, with the plugin or without. */
export const builds: Record<string, (entries: string[], plugin: boolean) => [string, object]> = {
  "tspc, ES modules": (_, plugin) => [
    plugin ? "tspc" : "tsc",
    { "tsconfig.json": tsconfig({ ...LOOSE, sourceMap: true, declaration: false }) },
  ],
  "tspc, CommonJS for ES2020": (_, plugin) => [
    plugin ? "tspc" : "tsc",
    { "package.json": { type: "commonjs" }, "tsconfig.json": tsconfig({ ...LOOSE, target: "es2020" }) },
  ],
  "esbuild, minified": (entries, plugin) => [
    "node build.mjs",
    {
      "build.mjs": esbuild(entries, { target: "node20", minify: true, keepNames: true }, plugin ? "validatedBy()" : ""),
    },
  ],
  "Vite, with assigned fields": (entries, plugin) => [
    "vite build",
    {
      "tsconfig.json": tsconfig({ useDefineForClassFields: false }),
      "vite.config.js": vite(entries, plugin ? "validatedBy()" : ""),
    },
  ],
};
