// Proves each bug without `explore`: its reproduction breaks the contract on one release, and keeps it on the other.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { build } from "esbuild";
import validatedBy from "validated-by/esbuild";

/** Runs a bug's reproduction with checks on, and gives the first line of its failure, or "" if there is none. */
async function failureIn(root, release, { name, reproduction }) {
  const contents = `import * as subject from "./${release}/${name}.ts";
    import { failing, report, settle, slow } from ${JSON.stringify(path.join(import.meta.dirname, "scene.mjs"))};
    Object.assign(globalThis, subject);
    await report(async () => { ${reproduction} });`;
  const outfile = path.join(root, `${name}-${release}.mjs`);
  await build({
    stdin: { contents, resolveDir: root },
    outfile,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    plugins: [validatedBy({ enabled: true })],
  });
  return execFileSync(process.execPath, [outfile], {
    env: {},
    encoding: "utf8",
    stdio: "pipe",
    timeout: 60_000,
  }).trim();
}

export async function printReproductions({ root, bugs }) {
  for (const bug of bugs) {
    const [broken, fixed] = [await failureIn(root, "broken", bug), await failureIn(root, "fixed", bug)];
    if (!broken || fixed) process.exitCode = 1;
    console.log(`${broken && !fixed ? "✓" : "✗"} ${bug.name}: ${bug.reproduction}`);
    console.log(`    ${bug.broken}: ${broken || "passes"}\n    ${bug.fixed}: ${fixed || "passes"}`);
  }
}
