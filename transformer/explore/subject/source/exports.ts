import path from "node:path";
import type { Export } from "../model.js";
import type { Module } from "./module.js";

/** The index in `exports` of what a module declares as `local`, which is added if it is new. */
export function exportIndex(exports: Export[], module: Module, local: string): number | undefined {
  const exported = module.declared.get(local)?.exported;
  if (exported === undefined) return undefined;
  const index = exports.findIndex((each) => each.file === module.file && each.exported === exported);
  if (index >= 0) return index;
  let name = local === "default" ? defaultName(module.file) : local;
  while (exports.some((each) => each.local === name)) name += "2";
  return exports.push({ file: module.file, exported, local: name }) - 1;
}

/** The same for the module's namespace. */
export function namespaceIndex(exports: Export[], { file }: Module): number {
  const index = exports.findIndex((each) => each.file === file && each.exported === "*");
  if (index >= 0) return index;
  let local = `${defaultName(file)}Module`;
  while (exports.some((each) => each.local === local)) local += "2";
  return exports.push({ file, exported: "*", local }) - 1;
}

/** A name for a default export that has none: `shopping-cart.ts` gives `shoppingCart`. */
export function defaultName(file: string): string {
  const name = path.parse(file).name.replace(/[^\w$]+(.?)/g, (_, next: string) => next.toUpperCase());
  return /^[a-z]/i.test(name) ? name : `_${name}`;
}
