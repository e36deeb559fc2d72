// The names of aliases are read from the compiler's own tree, which differs between its versions.
import { expect, test } from "vitest";
import { subjectsOf } from "../explore/subject-support.ts";
import { fixtures } from "../explore/support.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

test.each([5, 7])("TypeScript %i shows where tagged types stand", async (version) => {
  const files = {
    ...fixtures("contracts/ports.ts", "contracts/clients.ts"),
    "tsconfig.json": tsconfig({ lib: ["es2022"] }),
  };
  const { isLegal } = await subjectsOf(createProject(files, toolchain(`typescript-${version}`)));
  const [parcel, next, more] = isLegal.callables[0].parameters;
  const fields = Object.fromEntries(parcel.shape.fields.map(({ name, written }) => [name, written]));
  const places = [
    fields.code,
    fields.weights.item,
    fields.history.item.parts[0],
    fields.spare.options[0][1].parts.item,
    fields.periods.item,
    next.written.returns,
    more.written,
  ];
  const names = places.map(({ contracts }) => isLegal.contracts[contracts[0]].name);
  expect(names).toEqual(["Code", "Weight", "Status", "Weight", "Period", "Status", "Weight"]);
});
