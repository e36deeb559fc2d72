// Every way of compiling must notice a change of mode or of source.
import { expect, onTestFinished } from "vitest";
import { PLUGIN } from "../support/project.ts";
import {
  PRODUCTION,
  type Tools,
  config,
  counter,
  createProject,
  globals,
  modeOf,
  nextBuild,
  solution,
} from "./support.ts";

export async function switchesModes({ build, parent }: Tools) {
  const options = { incremental: true, tsBuildInfoFile: "out/info.tsbuildinfo" };
  const project = createProject({ ...counter(), ...globals(), "tsconfig.json": config(options) }, parent);
  await project.must("tsc");
  const plain = project.tree("out");
  const scripts = ({ "info.tsbuildinfo": _info, ...rest }) => rest;

  await project.must(build);
  await project.must(build);
  expect(await modeOf(project)).toBe("checked");
  await project.must(build, PRODUCTION);
  expect(scripts(project.tree("out"))).toEqual(scripts(plain));
  await project.must(build);
  expect(await modeOf(project)).toBe("checked");
  await project.must("tsc");
  expect(scripts(project.tree("out"))).toEqual(scripts(plain));

  project.write({ "other.json": config() });
  await project.must(`${build} -p other.json`);
  expect(await modeOf(project)).toBe("checked");
  await project.must(build, PRODUCTION);
  expect(scripts(project.tree("out"))).toEqual(scripts(plain));

  project.remove("out");
  await project.must(build, PRODUCTION);
  expect(project.tree("out")).toEqual(plain);
}

export async function followsReferences({ buildAll, parent }: Tools) {
  const project = createProject(solution(), parent);
  const after = async (command: string, env = {}) => {
    expect(await project.must(command, env)).toBe("");
    return modeOf(project, "app/out/main.js");
  };
  expect(await after(buildAll, PRODUCTION)).toBe("unchecked,unchecked");
  expect(await after(buildAll)).toBe("checked,checked");
  expect(await after(buildAll, PRODUCTION)).toBe("unchecked,unchecked");
  expect(await after(buildAll)).toBe("checked,checked");
  expect(await after("tsc -b")).toBe("unchecked,unchecked");
  return after;
}

export async function watches({ build, parent }: Tools) {
  const project = createProject({ ...counter(), ...globals(), "tsconfig.json": config() }, parent);
  const watcher = project.start(`${build} --watch`);
  onTestFinished(async () => void (await watcher.stop()));
  const edit = (files) => nextBuild(watcher, () => project.write(files));
  const source = project.read("src/counter.ts");

  expect(await nextBuild(watcher)).toContain("Found 0 errors");
  expect(await modeOf(project)).toBe("checked");
  expect(await edit({ "src/counter.ts": source.replace("@link positive", "@link positiv") })).toContain(
    "Found 1 error.",
  );
  expect(await edit({ "src/counter.ts": source.replace(">= 0", ">= -5") })).toContain("Found 0 errors");
  expect(await modeOf(project)).toBe("unchecked");
  await edit({ "src/counter.ts": source });
  expect(await modeOf(project)).toBe("checked");
  await edit({ "tsconfig.json": config({ plugins: [{ ...PLUGIN, enabled: false }] }) });
  expect(project.read("out/counter.js")).not.toContain("validated-by");
}
