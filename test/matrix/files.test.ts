// Files as people save and type them, under real compilers.
import { describe, expect, test } from "vitest";
import { builds } from "../support/builds.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { clean, variants } from "../support/variants.ts";

const utf16 = { "utf-16": Buffer.from(`\uFEFF${clean}`, "utf16le") };

describe.each([
  ["tspc, ES modules", utf16],
  ["esbuild, minified", {}],
])("under %s", (host, more) => {
  test("every variant throws at the guilty call", async () => {
    const all = Object.entries({ ...variants, ...more });
    const main = all.map(
      ([name], index) => `import { Tank as Tank${index} } from "./${name}.js";
      try { new Tank${index}().set(-1); } catch (error) { console.log("${name}", error.member); }`,
    );
    const [command, config] = builds[host](["src/main.ts"], true);
    const sources = Object.fromEntries(all.map(([name, source]) => [`src/${name}.ts`, source]));
    const project = createProject({ ...config, ...sources, "src/main.ts": main.join("\n") });
    await project.must(command);
    expect(await project.must("node out/main.js")).toBe(all.map(([name]) => `${name} set\n`).join(""));
  });
});

test("legacy decorators see the same metadata, wherever the comment stands", async () => {
  const source = `import "reflect-metadata";
    const seen: string[] = [];
    const inject: any = (type: object) => void seen.push(String(Reflect.getMetadata("design:paramtypes", type)?.map((each: any) => each.name)));
    const mark: any = () => {};
    @inject class Parent { level = 0; constructor(_date: Date) {} }
    /** @invariant \`this.level >= 0\` */ @inject export class Before extends Parent { @mark set(@mark /** @validatedBy max(9) */ level: number) { this.level = level; } }
    @inject /** @invariant \`this.level >= 0\` */ export class After { level = 0; @mark /** @validatedBy max(9) */ public set(level: number) { this.level = level; } }
    for (const level of [-1, 10]) for (const tank of [new Before(new Date()), new After()]) try { tank.set(level); } catch (error: any) { seen.push(error.kind); }
    console.log(seen.join());`;
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true, types: ["node"] };
  const project = createProject({ "tsconfig.json": tsconfig(options), "src/main.ts": source });
  expect(await project.must("tspc && node out/main.js", { NODE_ENV: "development" })).toBe(
    "Date,Date,undefined,invariant,invariant,arguments,arguments\n",
  );
});
