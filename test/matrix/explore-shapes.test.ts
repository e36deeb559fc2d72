// Every value that `explore` may build is of its declared type, as each TypeScript sees it.
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { everyCall, subjectsOf } from "../explore/subject-support.ts";
import { createProject, readTree, tsconfig } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";
import { toolchain } from "./toolchain.ts";

const sources = Object.entries(readTree(path.join(checkout, "fixtures/explore/shapes")));
const config = tsconfig({ lib: ["es2022"], noEmit: true, exactOptionalPropertyTypes: true, plugins: [] });

describe.each([5, 6, 7])("TypeScript %i", (version) => {
  let project, subjects;
  beforeAll(async () => {
    const files = Object.fromEntries(sources.map(([name, text]) => [`src/${name}`, text]));
    project = createProject({ ...files, "tsconfig.json": config }, toolchain(`typescript-${version}`));
    subjects = await subjectsOf(project);
  });
  const callable = (subject, name) => subjects[subject].callables.find((each) => each.own && each.name === name);

  test("every way through each shape type-checks", async () => {
    for (const subject of Object.values<any>(subjects)) {
      const imports = subject.exports.map(
        ({ file, exported, local }) => `import { ${exported} as ${local} } from "./${path.parse(file).name}.js";`,
      );
      const calls = everyCall(subject).flatMap(({ calls }) => calls);
      project.write({ [`src/${subject.name}.calls.ts`]: [...imports, ...calls].join(";\n") });
    }
    await project.must("tsc");
  });

  test("what cannot be made says why, and all else can be called", () => {
    const uncalled = Object.values<any>(subjects).flatMap((subject) =>
      everyCall(subject).flatMap(({ name, calls }) =>
        calls.length > 0 ? [] : [[name, callable(subject.name, name).parameters[0].shape.cause]],
      ),
    );
    expect(Object.fromEntries(uncalled)).toEqual({
      noBrand: "no exported function returns one",
      noInfer: "it is not known which arguments it stands for",
      noClass: "it is a class itself, and not an instance",
      noThis: "it is wanted as `this`",
      shout: "it is wanted as `this`",
      noDate: "no exported function returns one",
      noFormat: expect.stringContaining("not declared in the project"),
      noPart: "a part of it is neither a plain string nor a number",
    });
  });

  test("parameters that go together are drawn together", () => {
    const cases = (name) => everyCall(subjects[name]).map(({ calls }) => calls[0].replace(/<.*>/, ""));
    expect(cases("conditional")).toEqual(['conditional("count", 1)', 'conditional("label", "aB")']);
    expect(cases("pluck").map((call) => call.replace(/{.*}/, "row"))).toEqual([
      'pluck(row, "id", 1)',
      'pluck(row, "name", "aB")',
      'pluck(row, "note", "aB")',
    ]);
    expect(cases("twoKeys")).toEqual(['twoKeys("a", "x", 1)', 'twoKeys("a", "y", "y")', 'twoKeys("b", "z", true)']);
  });

  test("implementations come from any file, with the right type arguments, and none that uses the network", () => {
    const { callables, exports } = subjects.Service;
    const shapes = callables.filter(({ own }) => own).flatMap(({ parameters }) => parameters.map(({ shape }) => shape));
    const makers = (shape) =>
      shape.makers
        .map((index) => callables[index])
        .map(({ holder, typeArguments = "" }) => exports[holder].local + typeArguments);
    expect(shapes.map((shape) => [shape.name, makers(shape), !!shape.stub || shape.stubMaker !== undefined])).toEqual([
      ["Store", ["MemoryStore<string>"], true],
      ["Clock", ["fixedClock"], true],
      ["Mailer", [], true],
      ["Query", [], true],
      ["Card", [], true],
      ["Animal", ["Dog"], true],
    ]);
  });

  test("what the subject holds in public or gives out will do for an interface", () => {
    const [{ shape: seat }] = callable("Room", "free").parameters;
    const paths = (offers) => offers.filter(({ shape }) => shape === seat).map(({ path }) => path.join("."));
    expect(paths(subjects.Room.holdings)).toEqual(["host", "seats.0", "seats.1", "seats.2", "corner.best"]);
    expect(paths(callable("Room", "take").offers)).toEqual([""]);
  });
});
