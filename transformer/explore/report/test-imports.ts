// The extension and the imports of a written test, as the project would have them.
import path from "node:path";
import { packageType } from "../../files/package-type.js";
import { readText } from "../../files/text.js";
import { relativePath } from "../../files/paths.js";
import type { Export } from "../subject/model.js";
import { isJavaScript } from "../subject/source/module.js";
import type { TestRunner } from "./runner.js";
import { quote } from "../values/kind.js";

export interface Destination {
  folder: string;
  setup: string | undefined;
  /** A file without which the subject's own cannot be imported. */
  importFirst: string | undefined;
  /** The project imports a TypeScript file by its own extension. */
  importsTypeScript: boolean;
}

interface Used {
  needs: ReadonlySet<string>;
  exports: Export[];
  /** The name under which an export is imported. */
  alias(local: string): string;
}

/** `source` is the subject's file. */
export function headOf(
  source: string,
  { folder, setup, importFirst, importsTypeScript }: Destination,
  runner: TestRunner,
  used: Used,
): { extension: string; imports: string[] } {
  const inModules = packageType(path.join(folder, "test")) === "module";
  const marker = /\.([cm])[jt]s$/.exec(source)?.[1] ?? "";
  const isCommonJs = marker === "c" || (!marker && !inModules && !/^\s*(import|export)\b/m.test(readText(source)));
  const requires = isJavaScript(source) && isCommonJs && runner.name !== "vitest";
  const extension = `.${runner.name === "node:test" || marker === "m" ? marker : ""}${isJavaScript(source) ? "js" : "ts"}`;

  const specifierOf = (file: string): string => {
    const relative = relativePath(folder, file).replace(/^(?!\.\.\/)/, "./");
    if (isJavaScript(file) || importsTypeScript) return relative;
    return runner.name === "jest" && !inModules
      ? relative.replace(/\.tsx?$/, "")
      : relative.replace(/\.([cm]?)tsx?$/, ".$1js");
  };
  const imports: string[] = [];
  const add = (binding: string, from: string): unknown =>
    imports.push(
      requires
        ? `const ${binding.replaceAll(" as ", ": ")} = require(${quote(from)});`
        : `import ${binding} from ${quote(from)};`,
    );
  const addNamed = (names: string[], from: string | undefined): unknown =>
    names.length > 0 && from && add(`{ ${names.join(", ")} }`, from);
  const addBare = (from: string): unknown =>
    imports.push(requires ? `require(${quote(from)});` : `import ${quote(from)};`);
  const needed = (...names: string[]): string[] => names.filter((name) => used.needs.has(name));

  if (used.needs.has("assert")) add("assert", "node:assert/strict");
  addNamed(needed("runInNewContext", "runInThisContext"), "node:vm");
  addNamed(needed("afterEach", "expect", runner.mocks, "test").sort(), runner.from);
  addNamed(needed("configure", "isValidated", "validate"), "validated-by");
  addNamed(needed("privateFields", "stub"), "validated-by/runtime");
  addNamed(needed("manual", "pause", "race", "start"), "validated-by/testing");
  if (setup && used.needs.has("make")) addNamed(["make"], specifierOf(setup));
  else if (setup) addBare(specifierOf(setup));
  if (importFirst) addBare(specifierOf(importFirst));
  // Where modules import each other, the order matters, and this is the one that was explored.
  for (const file of new Set([source, ...used.exports.map((each) => each.file)])) {
    const named: string[] = [];
    for (const { exported, local } of used.exports.filter((each) => each.file === file)) {
      const name = used.alias(local);
      if (exported === "*") add(requires ? name : `* as ${name}`, specifierOf(file));
      else if (exported === "" || (exported === "default" && !requires)) add(name, specifierOf(file));
      else named.push(exported === name ? name : `${exported} as ${name}`);
    }
    addNamed(named.sort(), specifierOf(file));
  }
  return { extension, imports };
}
