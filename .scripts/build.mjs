// Builds dist/esm, dist/cjs and editor. `--no-types` leaves out the declaration files, which take most of the time.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";

const root = path.resolve(import.meta.dirname, "..");
const dist = (...parts) => path.join(root, "dist", ...parts);
const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
const common = { absWorkingDir: root, outbase: ".", target: "es2022", logLevel: "warning" };
const SHARED = ["runtime/base/protocol.ts", "runtime/base/members.ts", "runtime/base/nearest.ts"];
const transformer = { ...common, entryPoints: ["transformer/**/*.ts"], platform: "node" };

fs.rmSync(dist(), { recursive: true, force: true });
await Promise.all([
  build({ ...transformer, format: "esm", outdir: dist("esm") }),
  build({
    ...transformer,
    format: "cjs",
    outdir: dist("cjs"),
    define: { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" },
  }),
  build({ ...common, entryPoints: ["runtime/**/*.ts"], format: "esm", outdir: dist("esm") }),
  // The transformer shares a few of the runtime's modules.
  build({ ...common, entryPoints: SHARED, format: "cjs", outdir: dist("cjs") }),
  build({ ...common, entryPoints: ["runtime/testing/*.ts"], format: "cjs", outdir: dist("cjs") }),
  // Bundled, because calls between CommonJS modules go through getters, and the runtime's are hot.
  build({
    ...common,
    entryPoints: ["runtime/index.ts", "runtime/generated.ts"],
    format: "cjs",
    platform: "node",
    bundle: true,
    outdir: dist("cjs"),
  }),
]);
// Likewise the entry of explore's child processes, of which there are several for each subject.
await build({
  ...transformer,
  entryPoints: ["transformer/explore/search/child.ts"],
  format: "cjs",
  bundle: true,
  packages: "external",
  external: ["*/runtime/generated.js", "*/runtime/index.js"],
  outdir: dist("cjs"),
});
fs.writeFileSync(dist("cjs/package.json"), '{ "type": "commonjs", "sideEffects": false }\n');
fs.chmodSync(dist("esm/transformer/cli/main.js"), 0o755);

if (!process.argv.includes("--no-types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", dist("esm")];
  execFileSync(process.execPath, [tsc, "-p", root, ...flags], { stdio: "inherit" });
  fs.cpSync(dist("esm"), dist("cjs"), {
    recursive: true,
    filter: (file) => file.endsWith(".d.ts") || fs.statSync(file).isDirectory(),
  });
}

// An entry whose `require` target is a .cjs file gives its default export itself, as well as under `default`.
for (const entry of Object.values(manifest.exports)) {
  const facade = entry.require?.default;
  if (!facade?.endsWith(".cjs")) continue;
  fs.mkdirSync(path.dirname(path.join(root, facade)), { recursive: true });
  const target = JSON.stringify(`./${path.basename(facade, ".cjs")}.js`);
  fs.writeFileSync(
    path.join(root, facade),
    `const entry = require(${target});\nmodule.exports = Object.assign(entry.default, entry);\n`,
  );
  fs.writeFileSync(
    path.join(root, entry.require.types),
    `import entry = require(${target});\ndeclare const main: typeof entry.default & typeof entry;\nexport = main;\n`,
  );
}

// tsserver finds a plugin as old versions of Node did, by its folder and not through `exports`.
const editor = { main: path.posix.join("..", manifest.exports["./editor"].require.default) };
fs.mkdirSync(path.join(root, "editor"), { recursive: true });
fs.writeFileSync(path.join(root, "editor/package.json"), `${JSON.stringify(editor)}\n`);
