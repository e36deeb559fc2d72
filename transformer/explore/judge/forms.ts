// One rule can be broken by two bugs, and the trivial one, such as for an empty string, would hide the one that matters.
// So a shrunk program has a _form_: the features that it needs in order to fail. One that lacks any is of another form.
import { type Program, SMALL, type Step, type Value, allIn, mapArguments } from "../program/program.js";
import type { Trace } from "../program/trace.js";

export type Form = string[];

/** What is special about a value. */
function traitsOf(value: Value): string[] {
  if (typeof value === "boolean") return [`${value}`];
  if (typeof value === "number") {
    if (value === 0 || value === 1) return [`${value}`];
    return [value < 0 && "negative", !Number.isInteger(value) && "fraction", value > SMALL && "large"].filter(isText);
  }
  if (typeof value === "string") {
    if (value === "") return ["empty text"];
    const classes = [value.length === 1 && "letter", /[A-Z]/.test(value) && "capital", /\d/.test(value) && "digit"];
    return [...classes.filter(isText), ...(value.match(/[^a-z\d]/giu) ?? []).map((sign) => `"${sign}"`)];
  }
  if (value.kind === "list") return value.items.length === 0 ? ["empty list"] : [];
  return value.kind === "code" && /^(undefined|null|NaN|-?Infinity|-0)$/.test(value.text) ? [value.text] : [];
}

const isText = (trait: string | false): trait is string => !!trait;

/** A value in place of one that shrinking may have made special for no reason. */
function plainFor(value: Value): Value | undefined {
  if (value === 0 || value === 1) return value + 6;
  if (typeof value === "string" && value.length <= 1) return `${value}qz`;
  return typeof value === "boolean" ? !value : undefined;
}

/** Each value in the first call, which makes the object, and in the last, with a name for its place. */
function placedValues(steps: Step[]): [place: string, value: Value][] {
  const last = steps.findLast(({ kind }) => kind === "call");
  const first = last?.kind === "call" ? steps.find(({ id }) => id === last.on?.step) : undefined;
  return [first, last].flatMap((step) =>
    step?.kind === "call"
      ? step.args.flatMap((arg, index) =>
          allIn(arg).map((value): [string, Value] => [`${step.member} ${index}`, value]),
        )
      : [],
  );
}

/** The members that a failing program calls, the traits of its values, and the branches that its last step ran. */
export function featuresOf({ program: { steps, zone, schedule }, outcomes }: Trace): Set<string> {
  return new Set([
    ...steps.flatMap((step) => (step.kind === "call" ? step.member : step.kind === "wait" && step.ms ? "wait" : [])),
    ...placedValues(steps).flatMap(([place, value]) => traitsOf(value).map((trait) => `${place} ${trait}`)),
    ...steps.flatMap((step) =>
      step.kind === "abort" || (step.kind === "answer" && step.how === "reject") ? "fails" : [],
    ),
    // With a schedule, the last step runs the end of whichever call it lets go on.
    ...((!schedule && outcomes.at(-1)?.branches) || []).map((branch) => `#${branch}`),
    ...(zone ? ["time zone"] : []),
  ]);
}

/** `fails` runs a program, and says whether it fails in the same way. */
export async function formOf(shrunk: Trace, fails: (program: Program) => Promise<unknown>): Promise<Form> {
  const { program } = shrunk;
  const form = featuresOf(shrunk);
  const raise = (value: Value): Value => (typeof value === "number" ? value + 6 : value);
  const isRelative = await fails({ ...program, steps: program.steps.map((step) => mapArguments(step, raise)) });
  for (const [place, value] of placedValues(program.steps).slice(0, 20)) {
    const plain = plainFor(value);
    if (plain === undefined) continue;
    // It changes in every call at once, since it may be a key.
    const steps = program.steps.map((step) => mapArguments(step, (each) => (each === value ? plain : each)));
    const last = program.steps.length - 1;
    const isFree =
      (isRelative && typeof value === "number") ||
      (await fails({ ...program, steps })) ||
      (await fails({ ...program, steps: program.steps.with(last, steps[last]!) }));
    if (isFree) for (const trait of traitsOf(value)) form.delete(`${place} ${trait}`);
  }
  return [...form];
}

/** Whether a failing program has all that one of `forms` needs. Branches count only if its trace has them. */
export function isOfKnownForm(trace: Trace, forms: Form[]): boolean {
  const features = featuresOf(trace);
  const hasBranches = !trace.program.schedule && !!trace.outcomes.at(-1)?.branches;
  return forms.some((form) => form.every((need) => features.has(need) || (!hasBranches && /^#\d/.test(need))));
}
