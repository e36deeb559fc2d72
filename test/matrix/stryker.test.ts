import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { snippet } from "../support/snippets.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

test("Stryker runs with every check in force, and leaves a marked validator alone", WIDE, async () => {
  const project = createProject(
    {
      "vitest.config.js": snippet("vite.config.js"),
      "stryker.config.json": { testRunner: "vitest", concurrency: 1, reporters: ["json"], mutate: ["src/tank.ts"] },
      "src/tank.ts": `/** @validatedBy {@link fits} */
export class Tank {
  level = 0;
  fill = (amount: number) => (this.level += amount);
}
/** @pre \`n !== 0\` */
export const invert = (n: number) => 1 / n;
${snippet("A validator that Stryker leaves alone", "docs/other-tools.md")}`,
      "src/tank.test.ts": `import { expect, test } from "vitest";
        import { Tank, invert } from "./tank.js";
        test("fill", () => expect(() => new Tank().fill(10)).toThrow("Tank.fill() broke fits"));
        test("invert", () => expect(() => invert(0)).toThrow("invert() broke n !== 0"));`,
    },
    toolchain("stryker"),
  );
  // It fails unless the tests pass in the file as Stryker has edited it.
  await project.must("stryker run");
  const { mutants } = JSON.parse(project.read("reports/mutation/mutation.json")).files["src/tank.ts"];
  const statusesAt = (line: number) => [
    ...new Set(mutants.filter(({ location }) => location.start.line === line).map(({ status }) => status)),
  ];
  expect([statusesAt(4), statusesAt(9)]).toEqual([["Killed"], ["Ignored"]]);
});
