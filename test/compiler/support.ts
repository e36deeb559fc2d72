import path from "node:path";
import { TraceMap, decodedMappings } from "@jridgewell/trace-mapping";
import { createProject as createPlainProject, readTree, tsconfig } from "../support/project.ts";

/** The commands of one way of compiling, and the folder where they are installed. */
export interface Tools {
  build: string;
  /** The same, for a project with references. */
  buildAll: string;
  parent?: string;
}

/** The smallest library with a `console`, since reading the default one takes most of a small build's time. */
export const config = (options = {}, rest = {}) => tsconfig({ lib: ["es2022"], ...options }, rest);
export const globals = (folder = "src") => ({
  [`${folder}/globals.d.ts`]: "declare const console: { log(text: unknown): void };\n",
});

export const PRODUCTION = { NODE_ENV: "production" };

/** A project whose commands run in development mode unless told otherwise, so that a checked build prints no notice. */
export function createProject(files = {}, parent?: string) {
  const project = createPlainProject(files, parent);
  const inMode =
    (start) =>
    (command: string, env = {}) =>
      start(command, { NODE_ENV: "development", ...env });
  return { ...project, start: inMode(project.start), run: inMode(project.run), must: inMode(project.must) };
}

/** The files of one folder of fixtures/compiler, as a project's `src`. */
export function fixture(name: string, into = "src"): Record<string, string> {
  const files = readTree(path.join(import.meta.dirname, "../../fixtures/compiler", name));
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [`${into}/${file}`, text]));
}

/** A tagged class, and a script that prints whether it is checked. */
export const counter = (folder = "src") => ({
  [`${folder}/counter.ts`]: `const positive = (counter: Counter) => counter.count >= 0;
/** @validatedBy {@link positive} */
export class Counter { count = 0; add(amount: number) { this.count += amount; } }
`,
  [`${folder}/main.ts`]: `import { Counter } from "./counter.js";
try { new Counter().add(-1); console.log("unchecked"); } catch { console.log("checked"); }
`,
});

export const modeOf = async (project, main = "out/main.js") => (await project.must(`node ${main}`)).trim();

/** Takes the caret comments out of `files`, and gives the errors that they mark as `file:line:column code`. */
export function marked(files: Record<string, string>) {
  const expected: string[] = [];
  const clean = Object.entries(files).map(([name, text]) => {
    const kept: string[] = [];
    for (const line of text.split("\n")) {
      const code = /^\s*\/\/\s*\^ (VB\d+)$/.exec(line)?.[1];
      if (code) expected.push(`${name}:${kept.length}:${line.indexOf("^") + 1} ${code}`);
      else kept.push(line);
    }
    return [name, kept.join("\n")];
  });
  return { files: Object.fromEntries(clean), expected: expected.toSorted() };
}

/** The diagnostics in the output of a compiler or of `check`, as `file:line:column code`. */
export function reported(output: string): string[] {
  const found = output.matchAll(/^(\S+?)[(:](\d+)[,:](\d+)(?:\):| -) (?:error|warning) (\w+):/gm);
  return [...found]
    .map(([, file, line, column, code]) => `${file}:${line}:${column} ${code.replace("TS99", "VB")}`)
    .toSorted();
}

/** The words that a map leads to, as `word line:column`, where the JavaScript has that same word. */
export function mappedWords(javascript: string, map: string, source: string): string[] {
  const wordAt = (text: string, line: number, column: number) =>
    /^[\p{L}_]+/u.exec(text.split(/\r\n?|[\n\u2028\u2029]/)[line].slice(column))?.[0];
  return decodedMappings(new TraceMap(map)).flatMap((segments, line) =>
    segments.flatMap(([column, , sourceLine, sourceColumn]) => {
      const word = wordAt(javascript, line, column);
      return word && word === wordAt(source, sourceLine!, sourceColumn!)
        ? [`${word} ${sourceLine}:${sourceColumn}`]
        : [];
    }),
  );
}

/** Runs `change`, and waits until a watcher has finished one more build. Gives what it printed meanwhile. */
export async function nextBuild(watcher, change = () => {}): Promise<string> {
  const before = watcher.output().length;
  let ended = false;
  void watcher.ended.then(() => (ended = true));
  change();
  while (!watcher.output().slice(before).includes("Watching for file changes")) {
    if (ended) throw new Error(`The watcher ended:\n${watcher.output()}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  // A watcher says that it is watching just before it is.
  await new Promise((resolve) => setTimeout(resolve, 300));
  return watcher.output().slice(before);
}

export const solution = () => ({
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "lib/tsconfig.json": config({ composite: true }),
  "lib/src/counter.ts": counter()["src/counter.ts"],
  "app/tsconfig.json": config({ composite: true }, { references: [{ path: "../lib" }] }),
  "app/src/main.ts": `import { Counter } from "../../lib/out/counter.js";
const small = (counter: Counter) => counter.count < 9;
/** @validatedBy {@link small} */
class Small extends Counter {}
const modes = [-1, 9].map((amount) => { try { new Small().add(amount); return "unchecked"; } catch { return "checked"; } });
console.log(modes.join());
`,
  ...globals("app/src"),
});
