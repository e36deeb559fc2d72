// The functions that a written test file defines for its tests.
import type { TestRunner } from "./runner.js";

/** It collects violations as they are raised, since the subject may catch one, or throw it in the background. */
export const keepsContracts = (typed: boolean): string[] => [
  "/**",
  " * The calls may throw, or refuse their input with a rule, but must keep every invariant and postcondition.",
  " * `inner` names a rule for input that the code under test must itself meet.",
  " */",
  `async function keepsContracts(${typed ? 'calls: () => unknown, inner = ""' : 'calls, inner = ""'}) {`,
  `  const broken${typed ? ": Error[]" : ""} = [];`,
  "  configure({",
  "    onViolation(error) {",
  '      const isInput = error.kind === "precondition" || error.kind === "arguments";',
  "      if (!isInput || `${error.member}: ${error.validator}` === inner) broken.push(error);",
  "      throw error;",
  "    },",
  "  });",
  "  try {",
  "    await calls();",
  "  } catch {",
  "    // To throw is one way to refuse.",
  "  } finally {",
  "    configure({ onViolation: undefined });",
  "  }",
  "  if (broken[0]) throw broken[0];",
  "}",
];

export const advance = (typed: boolean, { name, tick }: TestRunner, global: (name: string) => string): string[] => [
  "/** Moves the clock on in slices, so that promises can settle between timers, and then awaits `work`. */",
  `async function advance${typed ? "<Work>(ms: number, work?: Work)" : "(ms, work)"} {`,
  "  Promise.resolve(work).catch(() => {});",
  "  const slice = Math.ceil(ms / 1000);",
  "  for (let left = ms; ; left -= slice) {",
  // Vitest and Jest fake `setImmediate` too.
  `    await new Promise((resolve) => ${global(name === "node:test" ? "setImmediate" : "process.nextTick")}(resolve));`,
  `    ${tick}(Math.max(0, Math.min(slice, left)));`,
  `    if (left <= -slice) return await ${typed ? "(work as Work)" : "work"};`,
  "  }",
  "}",
];
