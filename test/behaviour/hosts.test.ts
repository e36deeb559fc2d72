// The matrix runs the same under the slower hosts.
import { describe } from "vitest";
import { behaviourUnder } from "./suite.ts";

describe.each(["esbuild, minified", "Vite, with assigned fields"])("%s", behaviourUnder);
