// Judging is a function of a plain trace, so nothing runs here.
import { describe, expect, test } from "vitest";
import { settleDoubt } from "../../transformer/explore/judge/experiments.ts";
import { formOf, isOfKnownForm } from "../../transformer/explore/judge/forms.ts";
import { gapsIn } from "../../transformer/explore/judge/gaps.ts";
import { endingIn, endsRun, failuresIn, statusOf } from "../../transformer/explore/judge/judge.ts";
import { resultOf } from "../../transformer/explore/program/program.ts";
import { emptyReport, verdictOf } from "../../transformer/explore/report/report.ts";
import { emptyTally, memberTally } from "../../transformer/explore/report/tally.ts";

const callables = [
  { name: "constructor", form: "new", own: true, makes: {}, parameters: [{}] },
  { name: "add", form: "method", own: true, parameters: [{}] },
  { name: "loose", form: "method", own: true, parameters: [{ guessed: true }] },
  { name: "helper", form: "function", own: false, parameters: [] },
  { name: "entity", form: "new", own: true, fills: true, parameters: [{}] },
];
const subject = { name: "Shop", callables, contracts: [] };

const call = (member, ...args) => ({
  kind: "call",
  member,
  callable: callables.findIndex(({ name }) => name === member),
  args,
});
const wait = { kind: "wait", ms: 5 };
const returned = { ending: "returned" };
const threw = (by, isTypeError = true) => ({ ending: "threw", thrown: { text: "Error", by, isTypeError } });
const broke = (facts = {}, outcome = {}) => ({
  ending: "threw",
  violations: [{ kind: "invariant", when: "exit", check: "own", member: "add", validator: "ok", ...facts }],
  ...outcome,
});
const swept = (reached, outcome = {}) =>
  broke({ when: "manual", check: "sweep", place: { step: 0, path: [], reached } }, outcome);
const asked = (...methods) => ({ stubCalls: methods.map((method) => ({ method, doubtful: method !== "put" })) });

/** A trace that starts with `new Shop()`, and goes on with pairs of a step and its outcome. */
function traceOf(...pairs) {
  const all = [[call("constructor"), returned], ...pairs];
  const steps = all.map(([step], id) => ({ ...step, id }));
  return { program: { seed: 1, steps }, outcomes: all.map(([, outcome]) => outcome), usedClock: false, chance: [] };
}
const judged = (...pairs) =>
  failuresIn(subject, traceOf(...pairs)).map(({ member, doubt }) => `${member}: ${doubt ?? "finding"}`);

describe("a violation", () => {
  test.each([
    ["the call's own precondition", call("add", 1), { kind: "precondition", when: "entry" }],
    ["the call's own argument rule", call("add", 1), { kind: "arguments", when: "entry" }],
    ["a call on an object that was closed", call("add", 1), { when: "entry", excused: true }],
    ["the fields that are set on an entity", call("entity", 1), { when: "manual", check: "inner" }],
  ])("is rejected input for %s", (_, step, facts) => {
    expect(statusOf(subject, step, broke(facts))).toBe("rejected");
    expect(judged([step, broke(facts)])).toEqual([]);
  });

  test.each([
    ["an invariant", broke()],
    ["a postcondition", broke({ kind: "postcondition" })],
    ["the precondition of an inner call", broke({ kind: "precondition", when: "entry", check: "inner" })],
    ["an object that nothing exempt left invalid", broke({ when: "entry", check: "inner" })],
    ["a TypeError on a declared type", broke({ when: "throw", thrown: threw("code").thrown })],
    ["another object that the step could reach", swept(true)],
    ["one that it could not, if the program shared nothing", swept(false)],
    ["a stub that answered nothing", broke({}, asked("put"))],
    ["an infinite result from small numbers", broke({ kind: "postcondition", read: "infinite" })],
  ])("is a finding for %s", (_, outcome) => {
    expect(judged([call("add", 1), outcome])).toEqual(["add: finding"]);
  });

  test.each([
    ["add: inexact", [[call("add", 1), broke({ read: "inexact" })]]],
    ["add: inexact", [[call("add", 500), broke({ kind: "postcondition", read: "infinite" })]]],
    ["add: guard", [[call("add", 1), broke({ when: "throw", thrown: threw("guard").thrown })]]],
    ["loose: guess", [[call("loose", 1), broke({ when: "throw", thrown: threw("code").thrown })]]],
    ["helper: argument", [[call("helper"), broke()]]],
    [
      "add: stub",
      [
        [call("add", 1), { ...returned, ...asked("get") }],
        [call("add", 2), broke()],
      ],
    ],
    [
      "add: time",
      [
        [call("add", 1), returned],
        [wait, swept(false, { waited: 5 })],
      ],
    ],
    [
      "add: shared",
      [
        [call("add", resultOf(0)), returned],
        [{ ...call("add", 1), on: resultOf(0) }, swept(false)],
      ],
    ],
  ])("is the doubt %s", (expected, pairs) => {
    expect(judged(...pairs)).toEqual([expected]);
  });

  test("in a timer is laid to the last call", () => {
    const outcome = swept(false, { waited: 5, firedTimer: true });
    expect(judged([call("add", 1), returned], [wait, outcome])).toEqual(["add: finding"]);
  });

  test("ends its run, unless it was rejected before any code ran", () => {
    const ends = (facts) => endsRun(subject, call("add", 1), broke(facts));
    expect([{}, { kind: "precondition" }, { when: "entry", excused: true, check: "inner" }].map(ends)).toEqual([
      true,
      false,
      true,
    ]);
  });
});

test("an error of the engine is a doubt on declared types alone, and hides no later finding", () => {
  expect(judged([call("add", 1), threw("engine")], [call("add", 2), broke()])).toEqual(["add: engine", "add: finding"]);
  expect(judged([call("add", 1), threw("code")])).toEqual([]);
  expect(judged([call("add", 1), { ...threw("engine"), heldInvalid: true }])).toEqual([]);
  expect(judged([call("loose", 1), returned], [call("add", 1), threw("engine")])).toEqual([]);
});

test("a failing trace loses its rejected steps, and those after the failure", () => {
  const rejected = [call("add", 9), broke({ kind: "precondition" })];
  const trace = traceOf(rejected, [call("add", 1), threw("engine")], [call("add", 2), returned]);
  const { program, failure } = endingIn(subject, trace, failuresIn(subject, trace)[0]);
  expect(program.steps.map(({ args }) => args)).toEqual([[], [1]]);
  expect(failure.at).toBe(1);
});

describe("an experiment", () => {
  /** `outcomeFor` stands for the code: it gives the outcome of the one call, from its argument. */
  function settle(step, outcomeFor) {
    const run = async ({ steps }) => traceOf([steps[1], outcomeFor(steps[1].args[0])]);
    const trace = traceOf([step, outcomeFor(step.args[0])]);
    return settleDoubt(subject, endingIn(subject, trace, failuresIn(subject, trace)[0]), run);
  }
  const stub = { kind: "object", fields: [["get", { kind: "function", returns: 0 }, false]], doubtful: ["get"] };

  test("lifts the doubt about a stub whose answer makes no difference", async () => {
    expect(await settle(call("add", stub), () => broke({}, asked("get")))).toBeUndefined();
    const onlyForZero = ({ fields }) => (fields[0][1].returns === 0 ? broke({}, asked("get")) : returned);
    expect(await settle(call("add", stub), onlyForZero)).toBe("stub");
    expect(await settle(call("add", stub), () => broke({}, asked("put", "get")))).toBe("stub");
  });

  test("doubts a failure that goes away with another type for a guessed argument", async () => {
    expect(await settle(call("loose", 1), (value) => (typeof value === "number" ? broke() : returned))).toBe("guess");
    expect(await settle(call("loose", 1), () => broke())).toBeUndefined();
    expect(await settle(call("loose", 1), (value) => (value === 1 ? broke() : returned))).toBeUndefined();
  });
});

test("a form holds what a failure needs, and not what shrinking happened to leave", async () => {
  const failing = (...args) => traceOf([call("add", ...args), broke()]);
  const form = await formOf(failing("", 0), async ({ steps }) => steps[1].args[0] === "");
  expect(isOfKnownForm(failing("", 5), [form])).toBe(true);
  expect(isOfKnownForm(failing("a.b", 0), [form])).toBe(false);
});

test.each([
  ["clean", 500, { completed: 400 }, []],
  ["clean", 500, { completed: 400, pending: 3 }, []],
  ["unsure", 50, { completed: 40 }, []],
  ["unsure", 500, { completed: 2, rejected: 400 }, []],
  ["unsure", 500, { threw: 400, obstacle: { cause: "threw", detail: "Error" } }, []],
  ["unsure", 500, { completed: 400 }, [{ type: "Card" }]],
])("the verdict is %s after %i calls with %j and the lacks %j", (verdict, calls, counts, lacks) => {
  const tally = { ...emptyTally(), calls, lacks };
  Object.assign(memberTally(tally, "add"), counts);
  expect(verdictOf({ ...emptyReport(subject), ...gapsIn(subject, tally, []) })).toBe(verdict);
});

test("too few calls are a gap however many members are left out", () => {
  const tally = { ...emptyTally(), calls: 10 };
  memberTally(tally, "add").completed = 10;
  expect(gapsIn(subject, tally, ["loose", "entity"]).gaps).toEqual([expect.stringContaining("too few")]);
  expect(gapsIn(subject, tally, ["add"]).gaps).toEqual([]);
});
