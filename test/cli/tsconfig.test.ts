import fs from "node:fs";
import { expect, test } from "vitest";
import { readTsconfig, sourcesOf } from "../../transformer/files/tsconfig.ts";
import { createProject } from "../support/project.ts";

test("a tsconfig's globs know only * and ?, and mind case where the disk does", () => {
  const project = createProject({ "app/src/(a|b)/{c,d}/[e]+!/f.ts": "", "app/src/G.test.ts": "" });
  const selected = (config) => {
    project.write({ "app/tsconfig.json": config });
    return sourcesOf(readTsconfig(project.at("app/tsconfig.json"))).map((file) => file.split("/").at(-1));
  };
  expect(selected({ include: ["src/(a|b)/{c,d}/[e]+!/?.ts"] })).toEqual(["f.ts"]);
  expect(selected({ exclude: ["src/{c,(a|b)}", "**/G.*"] })).toEqual(["f.ts"]);
  // A second spelling of the folder stands for a disk that ignores case.
  if (!fs.existsSync(project.at("APP"))) {
    expect(selected({ exclude: ["**/*.TEST.ts"] })).toEqual(["f.ts", "G.test.ts"]);
    fs.symlinkSync("app", project.at("APP"));
  }
  expect(selected({ exclude: ["**/*.TEST.ts"] })).toEqual(["f.ts"]);
});
