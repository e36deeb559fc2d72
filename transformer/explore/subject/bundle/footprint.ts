// What importing some files loads, and which subjects are alike enough in that to share a bundle.
import type { Metafile } from "esbuild";

export interface Graph {
  inputs: Metafile["inputs"];
  /** For each file that was asked for, its key in `inputs`. */
  entries: Map<string, string>;
}

export interface Footprint {
  entries: Set<string>;
  /** The size in bytes of each module that goes into the bundle. */
  modules: Map<string, number>;
  /** The imports that stay outside it. Node loads them all as soon as it loads the bundle. */
  external: Set<string>;
}

export function footprintOf({ inputs, entries }: Graph, file: string): Footprint {
  const modules = new Map([[entries.get(file)!, 0]]);
  const external = new Set<string>();
  for (const name of modules.keys()) {
    const { bytes = 0, imports = [] } = inputs[name] ?? {};
    modules.set(name, bytes);
    for (const each of imports)
      if (each.external && each.kind === "import-statement") external.add(each.path);
      else if (!each.external && !modules.has(each.path)) modules.set(each.path, 0);
  }
  return { entries: new Set([file]), modules, external };
}

export function merge(parts: Footprint[]): Footprint {
  const whole: Footprint = { entries: new Set(), modules: new Map(), external: new Set() };
  for (const part of parts) add(whole, part);
  return whole;
}

function add(whole: Footprint, { entries, modules, external }: Footprint): void {
  for (const entry of entries) whole.entries.add(entry);
  for (const [name, bytes] of modules) whole.modules.set(name, bytes);
  for (const name of external) whole.external.add(name);
}

function sizeOf({ modules }: Footprint, without?: Footprint): number {
  let size = 0;
  for (const [name, bytes] of modules) if (!without?.modules.has(name)) size += bytes;
  return size;
}

/** The footprint of each item's group. In its group no item meets another package, or more than twice its own code. */
export function groupAlike<Item>(footprints: Map<Item, Footprint>): Map<Item, Footprint> {
  const groups: { whole: Footprint; packages: string; size: number; limit: number }[] = [];
  const result = new Map<Item, Footprint>();
  for (const [item, own] of footprints) {
    const packages = [...own.external].sort().join("\n");
    const limit = 2 * sizeOf(own);
    let group = groups.find(
      (each) => each.packages === packages && each.size + sizeOf(own, each.whole) <= Math.min(limit, each.limit),
    );
    if (!group) groups.push((group = { whole: merge([]), packages, size: 0, limit }));
    group.size += sizeOf(own, group.whole);
    group.limit = Math.min(group.limit, limit);
    add(group.whole, own);
    result.set(item, group.whole);
  }
  return result;
}
