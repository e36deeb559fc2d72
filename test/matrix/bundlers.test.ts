import { describe } from "vitest";
import { testBundler } from "../support/bundler.ts";
import { bundlers } from "./bundlers.ts";
import { toolchain } from "./toolchain.ts";

describe.each(Object.entries(bundlers))("%s", (_, bundler) => testBundler(bundler, () => toolchain("hosts")));
