import { afterEach, expect, test, vi } from "vitest";
import { giveNotice, isEnabled, modeOf } from "../../transformer/options/mode.ts";
import { caught } from "../support/load.ts";

const [ON, OFF, NOTICE] = [
  { enabled: true, needsNotice: false },
  { enabled: false, needsNotice: false },
  { enabled: true, needsNotice: true },
];

afterEach(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));

test.each([
  [{}, {}, {}, ON],
  [{}, { production: true }, { NODE_ENV: "development" }, OFF],
  [{}, { production: false }, { NODE_ENV: "production" }, OFF],
  ...["on", "1", "TRUE"].map((VALIDATED_BY) => [{}, { production: true }, { VALIDATED_BY }, ON]),
  ...["Off", "0", "false"].map((VALIDATED_BY) => [{}, {}, { VALIDATED_BY }, OFF]),
  [{ enabled: false }, {}, { VALIDATED_BY: "on" }, OFF],

  [{}, { writes: true }, {}, NOTICE],
  [{}, { writes: true }, { NODE_ENV: "", VALIDATED_BY: " ", npm_command: "run" }, NOTICE],
  [{}, { writes: true }, { NODE_ENV: "staging" }, ON],
  [{}, { writes: true }, { VALIDATED_BY: "on" }, ON],
  [{}, { writes: true, production: false }, {}, ON],
  [{ enabled: true }, { writes: true }, {}, ON],

  ...["pack", "publish", "stage"].map((npm_command) => [{}, { writes: true }, { npm_command }, OFF]),
  ...["prepack", "prepare", "prepublish", "prepublishOnly"].map((npm_lifecycle_event) => [
    {},
    { writes: true },
    { npm_lifecycle_event },
    OFF,
  ]),
  [{}, { writes: true }, { npm_command: "run", npm_package_resolved: import.meta.dirname }, OFF],
  [{}, { writes: true }, { npm_command: "run", npm_package_resolved: "file:../a" }, NOTICE],
  [{}, { writes: true }, { npm_command: "pack", NODE_ENV: "development" }, ON],
  [{}, { writes: false }, { npm_command: "publish" }, ON],
])("options %j, build %j, environment %j", (options, build, env, mode) => {
  expect(modeOf(options, { ...build, env })).toEqual(mode);
});

test("an install from git has no checks, whatever NODE_ENV the consumer has", () => {
  vi.spyOn(process, "cwd").mockReturnValue("/home/a/.npm/_cacache/tmp/git-cloneAb12/src");
  const env = { NODE_ENV: "development" };
  expect([modeOf({}, { writes: true, env }), modeOf({}, { env })]).toEqual([OFF, ON]);
});

test("isEnabled needs no arguments, and refuses a wrong value", () => {
  vi.stubEnv("VALIDATED_BY", "");
  expect([isEnabled(), isEnabled({}, true), isEnabled({ enabled: true }, true)]).toEqual([true, false, true]);
  expect(caught(() => isEnabled({ enabled: "false" })).code).toBe("VB2002");
  vi.stubEnv("VALIDATED_BY", "yes");
  expect(caught(() => isEnabled()).code).toBe("VB2003");
});

test("the notice is one line, given once", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  giveNotice(ON);
  expect(write).not.toHaveBeenCalled();
  giveNotice(NOTICE);
  giveNotice(NOTICE);
  expect(write.mock.calls).toEqual([[expect.stringMatching(/^.*NODE_ENV=production.*\n$/)]]);
});
