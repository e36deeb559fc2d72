// Proves each bug without `explore`: its reproduction breaks the contract on one release, and keeps it on the other.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { build } from "esbuild";
import validatedBy from "validated-by/esbuild";

/** Runs a bug's reproduction with checks on, and gives the first line of the violation, or "" if there is none. */
async function violationIn(root, release, { name, reproduction }) {
  const contents = `import * as subject from "./${release}/${name}.ts";
    Object.assign(globalThis, subject);
    try { ${reproduction} } catch (error) {
      if (error.name !== "ViolationError" || error.kind === "precondition") throw error;
      console.log(error.message.split("\\n")[0]);
    }`;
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
  return execFileSync(process.execPath, [outfile], { env: {}, encoding: "utf8" }).trim();
}

export async function printReproductions({ root, bugs }) {
  for (const bug of bugs) {
    const [broken, fixed] = [await violationIn(root, "broken", bug), await violationIn(root, "fixed", bug)];
    if (!broken || fixed) process.exitCode = 1;
    console.log(`${broken && !fixed ? "✓" : "✗"} ${bug.name}: ${bug.reproduction}`);
    console.log(`    ${bug.broken}: ${broken || "passes"}\n    ${bug.fixed}: ${fixed || "passes"}`);
  }
}
