// The seeded stand-ins for the platform's random functions. They are source text, so that a run, a printed program and
// a written test all use the very same ones.

/** `Math.random` is the generator of Park and Miller, which is short enough to print. */
export const [MULTIPLIER, MODULUS] = [48271, 2147483647];

export const seededRandom = (seed: number): string =>
  `((seed) => () => (seed = (seed * ${MULTIPLIER}) % ${MODULUS}) / ${MODULUS})(${seed})`;

const UUID = `() => "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () => Math.floor(Math.random() * 16).toString(16))`;
const FILL = `(array: any) => { new Uint8Array(array.buffer ?? array, array.byteOffset, array.byteLength).forEach((_, at, bytes) => (bytes[at] = Math.random() * 256)); return array; }`;

/** By owner and name, where `crypto` is the global and `node:crypto` the module. Each draws from `Math.random`. */
const STAND_INS = {
  "crypto.randomUUID": UUID,
  "crypto.getRandomValues": FILL,
  "node:crypto.randomUUID": UUID,
  "node:crypto.randomFillSync": `(array: any, from = 0, size = array.byteLength - from) => { new Uint8Array(array.buffer ?? array, (array.byteOffset ?? 0) + from, size).forEach((_, at, bytes) => (bytes[at] = Math.random() * 256)); return array; }`,
  "node:crypto.randomBytes": `(size: any, done: any) => { const bytes = Buffer.alloc(size).map(() => Math.random() * 256); return done ? queueMicrotask(() => done(null, bytes)) : bytes; }`,
  "node:crypto.randomInt": `(...args: any) => { const done = typeof args.at(-1) === "function" && args.pop(); const [max, min = 0] = args.reverse(); if (!(min < max)) throw new RangeError("The range is empty"); const drawn = min + Math.floor(Math.random() * (max - min)); return done ? queueMicrotask(() => done(null, drawn)) : drawn; }`,
};

export type CryptoSource = keyof typeof STAND_INS;
export type Source = "Math.random" | CryptoSource;

export const CRYPTO_SOURCES = Object.keys(STAND_INS) as CryptoSource[];

export function standInFor(source: CryptoSource, typed: boolean): { owner: string; name: string; text: string } {
  const [owner, name] = source.split(".") as [string, string];
  return { owner, name, text: typed ? STAND_INS[source] : STAND_INS[source].replaceAll(": any", "") };
}
