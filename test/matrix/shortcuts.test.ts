import { test } from "vitest";
import { sameWithoutShortcuts } from "../compiler/output.ts";

test("the compiler's shortcuts change neither the output nor the diagnostics", () =>
  sameWithoutShortcuts({ build: "tspc", buildAll: "tspc -b" }, "module"));
