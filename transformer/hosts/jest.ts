import { createHash } from "node:crypto";
import { isEnabled } from "../options/mode.js";
import { type Options, type Shape, assertOptions } from "../options/options.js";
import { type Rewriter, cacheKey, createRewriter, raise } from "./common/rewriter.js";
import { type Job, planJob, asItIs } from "./jest/job.js";
import { type TransformOptions, type Transformer, loadTransformer, unusable } from "./jest/next.js";

export interface JestOptions extends Options {
  /** The transformer that compiles the file, alone or with its options. By default Jest's own, `"babel-jest"`. */
  next?: string | [name: string, options?: object] | undefined;
}

const isName = (value: unknown): boolean => typeof value === "string" && value !== "";
const nextShape: Shape = [
  'a transformer\'s name, or a name and its options, such as ["ts-jest", { useESM: true }]',
  (value) =>
    isName(value) ||
    (Array.isArray(value) && value.length <= 2 && isName(value[0]) && typeof (value[1] ?? {}) === "object"),
];

/** Jest calls this with the options that follow `"validated-by/jest"` in its config. */
export function createTransformer(config: JestOptions = {}): Transformer {
  assertOptions(config, "validated-by/jest", { next: nextShape });
  const { next: wanted = "babel-jest", ...options } = config;
  const [name, transformerConfig = {}] = typeof wanted === "string" ? [wanted] : wanted;
  const enabled = isEnabled(options);
  let loaded: { next: Transformer; rewriter: Rewriter } | undefined;

  /** The project's folder, from which the next transformer resolves, is not known until the first file comes. */
  function open(given: TransformOptions): [Transformer, TransformOptions, Rewriter] {
    const { rootDir } = given.config;
    if (!loaded) {
      loaded = { next: loadTransformer(name, transformerConfig, rootDir), rewriter: createRewriter(options, rootDir) };
      if (enabled) raise(loaded.rewriter.idleIncludes());
    }
    return [loaded.next, { ...given, transformerConfig }, loaded.rewriter];
  }

  function job(source: string, file: string, given: TransformOptions): Job {
    const [next, , rewriter] = open(given);
    return enabled ? planJob(rewriter, next, source, file, given) : asItIs(source);
  }

  function key(theirs: string | undefined, source: string, file: string, given: TransformOptions): string {
    const parts = [theirs, cacheKey(options, enabled), import.meta.dirname, source, file, given.configString];
    return createHash("sha256")
      .update(JSON.stringify([...parts, given.instrument, given.supportsStaticESM]))
      .digest("hex")
      .slice(0, 32);
  }

  return {
    get canInstrument() {
      return loaded?.next.canInstrument;
    },
    getCacheKey(source, file, given) {
      const [next, passed] = open(given);
      return key(next.getCacheKey?.(source, file, passed), source, file, given);
    },
    async getCacheKeyAsync(source, file, given) {
      const [next, passed] = open(given);
      const theirs = await (next.getCacheKeyAsync?.(source, file, passed) ?? next.getCacheKey?.(source, file, passed));
      return key(theirs, source, file, given);
    },
    process(source, file, given) {
      const [next, passed] = open(given);
      if (!next.process) throw unusable(name, "is asynchronous, so it cannot compile a file that is loaded by require");
      const { texts, finish } = job(source, file, given);
      return finish(texts.map((text) => next.process!(text, file, passed)));
    },
    async processAsync(source, file, given) {
      const [next, passed] = open(given);
      const run = async (text: string) => next.processAsync?.(text, file, passed) ?? next.process!(text, file, passed);
      const { texts, finish } = job(source, file, given);
      // Started together, so that no other file is compiled against the rewritten text.
      return finish(await Promise.all(texts.map(run)));
    },
  };
}

export default { createTransformer };
