/** fast-check's settings: seeded and quick, or with `RUNS=20000` long and from a new seed (`SEED` repeats one). */
export function runs(quick: number) {
  const { RUNS, SEED } = process.env;
  return { numRuns: Number(RUNS ?? quick), seed: Number(SEED ?? (RUNS ? Date.now() : 20_26)) };
}
