import { createRequire } from "node:module";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../../diagnostics/diagnostic.js";

export interface TransformOptions {
  config: { rootDir: string; collectCoverage?: boolean };
  configString: string;
  instrument: boolean;
  supportsStaticESM?: boolean;
  transformerConfig?: unknown;
}

export interface Transformed {
  code: string;
  map?: object | string | null | undefined;
}

type Step<Result> = (source: string, file: string, options: TransformOptions) => Result;

export interface Transformer {
  readonly canInstrument?: boolean | undefined;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Transformed>;
  processAsync?: Step<Promise<Transformed>>;
}

type Exports = Transformer & { default?: Exports; createTransformer?(config: unknown): Transformer };

export function unusable(name: string, reason: string): DiagnosticError {
  return new DiagnosticError([diagnose(topOf("validated-by/jest"), "unusableTransformer", name, reason)]);
}

/** Loads a transformer as Jest would have, had the config named it directly. */
export function loadTransformer(name: string, config: unknown, rootDir: string): Transformer {
  const require = createRequire(path.join(rootDir, "package.json"));
  let file: string;
  try {
    file = require.resolve(name.replace(/^<rootDir>/, () => rootDir));
  } catch {
    throw unusable(name, "cannot be found from Jest's rootDir");
  }
  const loaded = require(file) as Exports;
  const exports = loaded.default ?? loaded;
  const transformer = exports.createTransformer?.(config) ?? exports;
  if (transformer instanceof Promise) throw unusable(name, "is created asynchronously, which is not supported");
  if (!transformer.process && !transformer.processAsync) throw unusable(name, "is not a Jest transformer");
  return transformer;
}

/** Whether it is ts-jest, or built on it as jest-preset-angular is. */
export function checksTypes(transformer: object | null): boolean {
  if (!transformer) return false;
  return transformer.constructor?.name === "TsJestTransformer" || checksTypes(Object.getPrototypeOf(transformer));
}
