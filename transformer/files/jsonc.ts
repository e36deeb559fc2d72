import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";

/** The parser of JSON with comments. Loaded on demand, and by `require`: the package's ES build does not run in Node. */
export const jsonc = (): typeof Jsonc => createRequire(import.meta.filename)("jsonc-parser") as typeof Jsonc;

/** The value of each property of `object` that has this key, in order. JSON lets a key be repeated. */
export const childrenNamed = (object: Jsonc.Node, key: string): Jsonc.Node[] =>
  (object.children ?? []).flatMap(({ children: [name, value] = [] }) => (name?.value === key && value ? value : []));
