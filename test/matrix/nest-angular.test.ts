import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bank, expectChecked, expectPlain } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { snippet } from "../support/snippets.ts";
import { toolchain } from "./toolchain.ts";

const MAIN = `import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Account } from "./account.js";

@Injectable()
class Clerk {}

/** @invariant \`this.clerk instanceof Clerk\` */
@Injectable()
class Branch {
  constructor(readonly clerk: Clerk) {}
}

@Module({ providers: [Clerk, Branch, Account] })
class App {}

const app = await NestFactory.createApplicationContext(App, { logger: false });
console.log("injected:", app.get(Branch).clerk instanceof Clerk);
await import("./bank.js");
`;

/** Laid out as Nest's own template is. */
function nestProject(builder: string) {
  const { "src/main.ts": script, ...sources } = bank();
  const options = {
    plugins: undefined,
    outDir: "dist",
    incremental: true,
    removeComments: true,
    isolatedModules: true,
  };
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  return createProject(
    {
      ...sources,
      "src/bank.ts": script,
      "src/main.ts": MAIN,
      "package.json": { private: true, type: "module", scripts: { build: "nest build", start: "nest start" } },
      "nest-cli.json": { sourceRoot: "src", compilerOptions: { deleteOutDir: true, builder } },
      ".swcrc": { module: { type: "es6" } },
      "tsconfig.json": tsconfig({ ...options, ...decorators, tsBuildInfoFile: "dist/.tsbuildinfo" }),
      "tsconfig.build.json": { extends: "./tsconfig.json" },
    },
    toolchain("nest-angular"),
  );
}

/** `ts-patch install` changes TypeScript, so the project has a copy of its own. */
async function patchedProject(builder: string) {
  const project = nestProject(builder);
  fs.cpSync(path.join(toolchain("nest-angular"), "node_modules/typescript"), project.at("node_modules/typescript"), {
    recursive: true,
  });
  return { project, advice: await project.must(snippet("Nest")) };
}

describe("Nest", () => {
  test("nest start has checks, and nest build has none", async () => {
    const { project, advice } = await patchedProject("tsc");
    expect(advice).toMatch(/^Nest\n.*ts-patch install/m);
    expect(advice).not.toMatch(/--builder|tspc/);
    const output = await project.must("nest start");
    expectChecked(output);
    expect(output).toContain("injected: true");
    expect(output).not.toContain("NODE_ENV");

    expect(await project.must("nest build && validated-by verify dist")).toMatch(/^No checks/);
    expectPlain(await project.must("node dist/main.js"));
  });

  test("with the swc builder, the advised flag gives checks, under a watcher too", async () => {
    const { project, advice } = await patchedProject("swc");
    expect(advice).toContain('"--builder tsc"');
    const watcher = project.start(`${snippet("Nest, with another builder").trim()} --watch`);
    onTestFinished(async () => void (await watcher.stop()));
    await vi.waitFor(() => expect(watcher.output()).toMatch(/getter: |error.*TS/), 240_000);
    expectChecked(watcher.output());
    await watcher.stop();
    expect(await project.must("nest build && validated-by verify dist")).toMatch(/swc[^]*No checks/i);
  });

  test("with the Rspack builder, nest start has checks, and nest build has none", async () => {
    const project = nestProject("rspack");
    // Nest leaves out of its bundle only the packages that it finds in the project's own folder.
    fs.symlinkSync("../node_modules", project.at("node_modules"));
    expect(await project.must("validated-by init")).toMatch(/^Nest\n.*rspack\.config\.js/m);
    project.write({ "rspack.config.js": snippet("rspack.config.js, for Nest") });
    const output = await project.must("nest start");
    expectChecked(output);
    expect(output).toContain("injected: true");
    expect(output).not.toContain("NODE_ENV");
    expect(await project.must("nest build && validated-by verify dist")).toContain("No checks");
  });
});

test("Angular has no route, and Vitest alone checks its services", async () => {
  const project = createProject(
    {
      "angular.json": {},
      "tsconfig.json": tsconfig({ plugins: undefined, experimentalDecorators: true }),
      "vitest.config.js": snippet("vite.config.js"),
      "src/stock.ts": `import { Injectable, signal } from "@angular/core";
        /** @invariant \`this.count() >= 0\` */
        @Injectable()
        export class Stock {
          readonly count = signal(0);
          take() { this.count.update((count) => count - 1); }
        }`,
      "src/stock.test.ts": `import "@angular/compiler";
        import { Injector } from "@angular/core";
        import { expect, test } from "vitest";
        import { Stock } from "./stock.js";
        test("take", () => {
          const stock = Injector.create({ providers: [Stock] }).get(Stock);
          expect(() => stock.take()).toThrow("Stock.take() broke this.count() >= 0");
        });`,
    },
    toolchain("nest-angular"),
  );
  expect(await project.run("validated-by init")).toMatchObject({
    status: 1,
    output: expect.stringMatching(/Angular is not supported[^]*Vitest/),
  });
  expect(await project.must("vitest run")).toMatch(/Tests +1 passed/);
});
