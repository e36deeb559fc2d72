import { uniformFloat32 } from "pure-rand/distribution/uniformFloat32";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

export interface Random {
  /** From 0 to `limit - 1`. */
  below(limit: number): number;
  chance(probability: number): boolean;
  pick<Item>(items: readonly Item[]): Item;
}

/** Each run has a generator of its own, so that it does not depend on how far the one before it went. */
export function randomFor(seed: number, run: number): Random {
  const generator = xoroshiro128plus(Math.imul(seed, 0x9e3779b1) + Math.imul(run, 0x85ebca6b));
  // The first numbers from similar seeds are similar.
  for (let skipped = 0; skipped < 8; skipped++) generator.next();
  const below = (limit: number): number => Math.floor(uniformFloat32(generator) * limit);
  return {
    below,
    chance: (probability) => uniformFloat32(generator) < probability,
    pick: (items) => items[below(items.length)]!,
  };
}
