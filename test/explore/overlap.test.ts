// The oracles for calls under way are functions of a plain trace, so nothing runs here.
import { expect, test } from "vitest";
import { gapsIn } from "../../transformer/explore/judge/gaps.ts";
import { endsRun, failuresIn } from "../../transformer/explore/judge/judge.ts";
import { isMeantToWait } from "../../transformer/explore/judge/overlap.ts";
import { resultOf } from "../../transformer/explore/program/program.ts";
import { emptyTally, memberTally } from "../../transformer/explore/report/tally.ts";

const callables = ["save", "load", "size"].map((name) => ({ name, form: "method", own: true, parameters: [] }));
const subject = { callables };
const call = (member) => ({
  kind: "call",
  member,
  callable: callables.findIndex(({ name }) => name === member),
  args: [],
  started: true,
});
const answer = { kind: "answer", of: 9, index: 0, how: "resolve" };
const invariant = (when, member, check = "own") => ({ kind: "invariant", when, member, check, validator: "ok" });
const engine = { text: "TypeError", by: "engine", isTypeError: true };

/** What is made of `save()` and `load()` being started, and then of pairs of a step and its outcome. */
function judged(pairs, schedule = "overlap") {
  const all = [[call("save"), { started: true }], [call("load"), { started: true }], ...pairs];
  const steps = all.map(([step], id) => ({ ...step, id }));
  const outcomes = all.map(([, outcome]) => ({ ending: "returned", ...outcome }));
  const failures = failuresIn(subject, { program: { seed: 1, schedule, steps }, outcomes, chance: [] });
  return failures.map(({ member, doubt }) => `${member}: ${doubt ?? "finding"}`);
}

test.each([
  ["an async member that meets it", call("load"), { started: true, passing: [invariant("entry", "load")] }],
  ["an inner call that meets it", call("size"), { passing: [invariant("entry", "load", "inner")] }],
  ["a synchronous member that leaves it", call("size"), { passing: [invariant("exit", "size")] }],
  ["a call that ends before the others", answer, { passing: [invariant("exit", "save", "inner")] }],
])("an invalid state while calls are under way is no failure for %s", (_, step, outcome) => {
  expect(judged([[step, outcome]])).toEqual([]);
  expect(endsRun(subject, step, { ending: "returned", ...outcome })).toBe(false);
});

test("a synchronous member that is called on an invalid object is a finding", () => {
  const outcome = { ending: "returned", passing: [invariant("entry", "size")] };
  expect(judged([[call("size"), outcome]])).toEqual(["size: finding"]);
  expect(endsRun(subject, call("size"), outcome)).toBe(true);
});

test("the call that ends is blamed, and not the last to start", () => {
  const swept = { ...invariant("manual", "validate", "sweep"), place: { step: 0, path: [], reached: false } };
  expect(judged([[answer, { violations: [invariant("exit", "save", "inner")] }]])).toEqual(["save: finding"]);
  expect(judged([[answer, { violations: [swept], ended: [{ step: 0 }] }]])).toEqual(["save: finding"]);
  expect(judged([[{ kind: "invoke", callee: resultOf(0) }, { violations: [swept] }]])).toEqual(["save: finding"]);
  expect(judged([[answer, { thrown: engine, ended: [{ step: 0, thrown: engine }] }]])).toEqual(["save: engine"]);
});

test("a rejection that nothing handles is a doubt", () => {
  expect(judged([[answer, { unhandled: { text: "Error", by: "code" } }]], "serial")).toEqual(["load: unhandled"]);
});

test("a stall is a doubt only at the end, under overlap, and for a member that never stalls alone", () => {
  const stall = [answer, { stalled: [0] }];
  expect(judged([stall])).toEqual(["save: stall"]);
  expect(judged([stall, [answer, { ending: "skipped" }]])).toEqual(["save: stall"]);
  expect(judged([stall, [call("size"), {}]])).toEqual([]);
  expect(judged([stall], "serial")).toEqual([]);

  const tally = emptyTally();
  memberTally(tally, "load").pending++;
  expect(["save", "load"].map((member) => isMeantToWait(tally, member))).toEqual([false, true]);
});

test("it is a gap if overlap was asked for an async subject, and no run had it", () => {
  const gaps = (facts, overlap = true) => gapsIn(subject, { ...emptyTally(), calls: 120, ...facts }, [], overlap).gaps;
  expect(gaps({ metAsync: true })).toEqual([expect.stringContaining("overlap")]);
  expect([gaps({ metAsync: true, overlapped: true }), gaps({}), gaps({ metAsync: true }, false)]).toEqual([[], [], []]);
});
