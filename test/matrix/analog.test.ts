import { expect, test } from "vitest";
import { createProject, tsconfig } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const QUIET = { NG_CLI_ANALYTICS: "false" };

test("under Analog, Angular's components and services are checked in TestBed", WIDE, async () => {
  const project = createProject(
    {
      "vitest.config.js": snippet("vitest.config.js, for Angular"),
      "tsconfig.spec.json": { extends: "./tsconfig.json" },
      "tsconfig.json": tsconfig({
        plugins: undefined,
        module: "preserve",
        lib: ["es2022", "dom"],
        experimentalDecorators: true,
      }),
      "src/shelf.html": "<p>{{ count() }} of {{ limit() }}</p>",
      "src/shelf.ts": `import { Component, Injectable, inject, input, signal } from "@angular/core";
        /** @invariant \`this.left >= 0\` */
        @Injectable({ providedIn: "root" })
        export class Stock { left = 0; take() { this.left--; } }

        /** @invariant \`this.count() <= this.limit()\` */
        @Component({ selector: "app-shelf", templateUrl: "./shelf.html" })
        export class Shelf {
          readonly stock = inject(Stock);
          readonly limit = input(0);
          readonly count = signal(0);
          add() { this.count.update((count) => count + 1); }
        }`,
      "src/shelf.test.ts": `import "@angular/compiler";
        import { TestBed } from "@angular/core/testing";
        import { BrowserTestingModule, platformBrowserTesting } from "@angular/platform-browser/testing";
        import { expect, test } from "vitest";
        import { Shelf } from "./shelf.js";
        TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
        test("shelf", () => {
          const fixture = TestBed.createComponent(Shelf);
          const shelf = fixture.componentInstance;
          fixture.componentRef.setInput("limit", 1);
          shelf.add();
          fixture.detectChanges();
          expect(fixture.nativeElement.textContent).toBe("1 of 1");
          expect(() => shelf.add()).toThrow("Shelf.add() broke");
          expect(() => shelf.stock.take()).toThrow("Stock.take() broke");
        });`,
    },
    toolchain("analog"),
  );
  expect(await project.must("vitest run", QUIET)).toMatch(/^(?![^]*VB4015)[^]*Tests +1 passed/);
  project.write({ "vitest.config.js": swap(project.read("vitest.config.js"), "fastCompile: true", "") });
  expect((await project.run("vitest run", QUIET)).output).toMatch(/shelf\.ts:2:13 - warning VB4015[^]*1 failed/);
});
