// A tag's own expression, as code in a probe.
import type { ImportExpression } from "oxc-parser";
import type { Check } from "../../plan/plan.js";
import { type Node, type Range, parentOf, walk } from "../../source/tree.js";
import { rangeIn, sourceOf } from "../../tags/expression.js";
import { type Code, type Meaning, code } from "./code.js";

/** What a probe needs to know of where it stands. */
export interface Setting {
  text: string;
  javascript: boolean;
  /** Where the problems start that have been reported without types. */
  reported?: Set<number>;
  /** A tag is being typed, and may yet name anything. */
  typing?: boolean | undefined;
  /** The keys of the class's fields that may be unset whatever their types. */
  filledLater?: (string | undefined)[];
  /** Code that the tag is inside but the probe is not, so that what it declares is out of the probe's reach. */
  beyond?: Range;
}

/** Errors that are no mistake in a tag, or that the rewriter reports in its own words. */
const HARMLESS = new Set(
  [
    [2304, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593], // a name that is not declared
    [1361], // a name from `import type`
    [2683, 7005, 7006, 7017, 7019, 7031, 7034, 7053], // an implicit `any`
    [2448, 2449, 2454, 2729], // a use before the declaration
    [6059, 6307], // an import of a file outside the project
    [4111, 7027], // matters of style
  ].flat(),
);
/** A type in the place of a value, by itself or as a property of its module. */
const NOT_A_VALUE = [2693, 2585, 2339, 2551, 2694, 2708];
const NOT_ASSIGNABLE = 2322;

/** `part` of the check's expression, by default all of it. Each call of `old` becomes the name that `olds` gives it. */
export function expressionCode(check: Check, setting: Setting, part?: Node, olds = new Map<Node, string>()): Code {
  const { expression } = check;
  const whole = part ?? { start: 1, end: expression.source.length + 1 };
  const stretch = (range: Range, text: string, verbatim: boolean, isQuiet = false): Code => {
    const problem: Meaning["problem"] = (number, message, atStart) => {
      // A validator that does not fit is reported by the next step of its probe, with more to say.
      if (number === NOT_ASSIGNABLE && atStart && range.start === 1) return undefined;
      if (isQuiet || HARMLESS.has(number) || (check.imported && NOT_A_VALUE.includes(number))) return undefined;
      return [check.tentative ? "typeErrorBeforeProse" : "typeErrorInTag", message.replace(/\s*\n\s*/g, " "), number];
    };
    return { text, meaning: { place: rangeIn(expression, range), verbatim, group: check, rank: 0, problem } };
  };

  const copy = (range: Range): Code => stretch(range, sourceOf(expression, range), true);

  /** In a tag, `import("…")` is the module itself and not a promise of it. */
  function moduleCode(node: ImportExpression): Code {
    const types = [code`typeof import(${copy(node.source)})`];
    // The compiler's search for the uses of an export finds it only in this form.
    const access = check.references.find((each) => each.to === "module" && each.node === parentOf(node))?.node;
    if (access?.type === "MemberExpression") {
      const specifier = sourceOf(expression, node.source);
      const name = stretch(access.property, sourceOf(expression, access.property), true, true);
      types.unshift(code`typeof import(${specifier}).${name}`, "any");
    }
    return types.reduce(
      (value, type) => (setting.javascript ? code`/** @type {${type}} */ (${value})` : code`(${value} as ${type})`),
      "$probe.any",
    );
  }

  const substitutes = new Map([...substitutesOf(check, setting), ...olds]);
  const parts: Code[] = [];
  let copied = whole.start;
  const copyUpTo = (end: number): void => void parts.push(copy({ start: copied, end }));
  walk(part ?? expression.node, (node) => {
    const name = substitutes.get(node);
    const substitute = node.type === "ImportExpression" ? moduleCode(node) : name && stretch(node, name, false);
    if (substitute === undefined || node.start < copied) return true;
    copyUpTo(node.start);
    parts.push(substitute);
    copied = node.end;
    return false;
  });
  copyUpTo(whole.end);
  return parts;
}

function substitutesOf({ references }: Check, { beyond }: Setting): [Node, string][] {
  return references.flatMap((reference): [Node, string][] => {
    const { node } = reference;
    if (reference.to === "built-in") return [[node, `$probe.${reference.name}`]];
    if (reference.to !== "binding" || !beyond) return [];
    const { start } = reference.binding.node;
    return beyond.start <= start && start < beyond.end ? [[node, "$probe.any"]] : [];
  });
}
