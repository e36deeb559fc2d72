import { expect, test } from "vitest";
import { createProject, tsconfig } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

// The plugins declare their own types, so that they need none of the bundlers. Each must fit the real one.
const types = {
  esbuild: 'import("esbuild").Plugin',
  vite: 'import("vite").PluginOption',
  rollup: 'import("rollup").Plugin',
  rolldown: 'import("rolldown").Plugin',
  webpack: 'import("webpack").WebpackPluginInstance',
  rspack: 'import("@rspack/core").RspackPluginInstance',
  bun: 'import("bun").BunPlugin',
};

test("each plugin has the type that its host asks for, by import and by require", async () => {
  const uses = Object.entries(types).map(
    ([host, type]) => `import ${host} from "validated-by/${host}"; ${host}({ getters: true }) satisfies ${type};`,
  );
  const text = `${uses.join("\n")}\nvite({ geters: true });`;
  const project = createProject(
    { "tsconfig.json": tsconfig({ noEmit: true, types: ["bun"] }), "src/a.mts": text, "src/b.cts": text },
    toolchain("hosts"),
  );
  const { output } = await project.run("tsc");
  expect(output.match(/^src.*?TS\d+/gm), output).toEqual([
    "src/a.mts(8,8): error TS2561",
    "src/b.cts(8,8): error TS2561",
  ]);
});
