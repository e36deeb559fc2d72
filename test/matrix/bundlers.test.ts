import { describe } from "vitest";
import { testBundler, testBundlerBriefly } from "../support/bundler.ts";
import { bundlers, changed, fromPage } from "./bundlers.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const tsup = fromPage("tsup.config.js", "tsup");
const tsdown = { ...fromPage("tsdown.config.js", "tsdown"), main: "out/main.mjs" };

const { "webpack with ts-loader": slow, ...quick } = bundlers;
describe.each(Object.entries(quick))("%s", (_, bundler) => testBundler(bundler, () => toolchain("hosts")));
describe("webpack with ts-loader", WIDE, () => testBundler(slow, () => toolchain("hosts")));

// The oldest releases, below, cover the rest.
const { Vite: _neverModeless, ...newest } = quick;
describe.each(Object.entries(newest))("%s", (_, bundler) => testBundlerBriefly(bundler, () => toolchain("hosts")));

describe.each(Object.entries({ tsup, tsdown }))("%s", (_, bundler) =>
  testBundlerBriefly(bundler, () => toolchain("hosts-node-24")),
);

const { "webpack with swc-loader": _, ...rest } = bundlers;
// Rspack 1.0 has no cache on disk.
const oldest = { ...rest, tsup, Rspack: changed(bundlers.Rspack, /cache: .*, plugins:/, "plugins:") };

describe.each(Object.entries(oldest))("the oldest %s", WIDE, (_, bundler) =>
  testBundlerBriefly(bundler, () => toolchain("hosts-oldest")),
);
