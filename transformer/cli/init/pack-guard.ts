// A nested `npm run` can hide from a build that a package is being packed. So packing also verifies what it would ship.
import { append, childOf, parseRoot, setField } from "./json-edit.js";

type Json = Record<string, unknown>;

export interface Guard {
  script: "prepack" | "prepare" | "postpack";
  command: string;
}

const VERIFY = "validated-by verify";
const GUARDED = /^[^#]*\bvalidated-by verify( --if-packing)?\s*($|&&|\|\| exit)/;

/** What a script may hold that would keep a command after it from running, or run it in another folder. */
const DIVERTS = /[#\r\n]|\|\||(?<![&>])&(?![&>])|(^|[\s;&(])(cd|pushd|exit|exec)\b/;

/** Commands that are common in `prepare` and build nothing. */
const SETS_UP =
  /^(npx |pnpm (exec )?|yarn )?(husky|lefthook|simple-git-hooks|patch-package|ts-patch|git config)(\s|$)|^node \.husky\/|^(true)?$/;

/** What shows that a script builds, and so needs dev dependencies. Any other must still run where we are not installed. */
const BUILDS =
  /\b(run|yarn|pnpm|build|compile|make|tsp?c|tsup|tsdown|esbuild|rollup|rolldown|vite|webpack|rspack|babel|validated-by)\b/;

/** The guards that a package.json lacks. */
export function guardsFor(manifest: Json): Guard[] {
  if (manifest.private || Object.keys(manifest).length === 0) return [];
  const [prepack, prepare, postpack] = ["prepack", "prepare", "postpack"].map((name) =>
    String((manifest.scripts as Json | null)?.[name] ?? "").trim(),
  ) as [string, string, string];
  const mayBuildLater = !prepare.split(/[;&|]+/).every((command) => SETS_UP.test(command.trim()));
  const guards: Guard[] = [];
  // npm runs `prepare` alone for an install from git, and after `prepack` otherwise. Yarn's `pack` does not run it.
  if (mayBuildLater && BUILDS.test(prepare) && !GUARDED.test(prepare) && !DIVERTS.test(prepare))
    guards.push({ script: "prepare", command: `${VERIFY} --if-packing` });
  // A failure of `postpack` leaves the tarball behind, but still stops `publish`.
  const script = mayBuildLater || DIVERTS.test(prepack) ? "postpack" : "prepack";
  if (!GUARDED.test(postpack) && !(script === "prepack" && GUARDED.test(prepack)))
    guards.push({ script, command: VERIFY });
  return guards;
}

/** A package.json's text with the guard after the build, or before a `postpack`, which may clear the output away. */
export function withGuard(file: string, text: string, { script, command }: Guard): string {
  const root = parseRoot(text)!;
  const scripts = childOf(file, text, root, "scripts", "object");
  if (!scripts) return append(text, root, `"scripts": { "${script}": ${JSON.stringify(command)} }`);
  const own = String(childOf(file, text, scripts, script, "string")?.value ?? "").replace(/[\s;]+$/, "");
  const guarded = !own ? command : script === "postpack" ? before(own, command) : `${own} && ${command}`;
  return setField(text, scripts, script, guarded);
}

/** In `a && b; c` and `a && b || c`, a failure of `a` would be lost. */
function before(script: string, command: string): string {
  if (script.includes("#")) return `${command} || exit 1; ${script}`;
  return /[;\n&|]/.test(script.replaceAll("&&", "")) ? `${command} && (${script})` : `${command} && ${script}`;
}
