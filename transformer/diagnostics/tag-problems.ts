import { error, warning } from "./entry.js";

/** Keeps a message to a line, whatever the user wrote. */
const shorten = (text: string, limit: number): string => (text.length > limit ? `${text.slice(0, limit - 1)}…` : text);
const quote = (text: string): string => `"${shorten(text, 80)}"`;
const suggest = (near: string | undefined, otherwise: string): string =>
  near ? `Did you mean ${quote(near)}?` : otherwise;

export const tagProblems = {
  unknownName: error("VB1001", (name: string, near: string | undefined) => [
    `${quote(name)} is not in scope at this tag.`,
    suggest(near, "Declare or import it. For a global of your own, write globalThis before its name."),
  ]),
  missingValidator: error("VB1002", () => [
    "This @validatedBy tag names no validator.",
    "Name one, as in @validatedBy {@link checkGraph}.",
  ]),
  unparsableValidator: error("VB1003", (text: string, reason: string) => [
    `${quote(text)} cannot be read as a validator: ${reason}.`,
    "Write a name or a call, as in within(0, 10). Conditions go in backticks after @invariant, @pre or @post.",
  ]),
  missingComma: error("VB1004", (second: string, item: "validator" | "object") => [
    `${quote(second)} follows ${item === "object" ? "an" : "a"} ${item} with no comma before it.`,
    `Put a comma between ${item}s, or " - " before prose.`,
  ]),
  wrongTarget: error("VB1005", (tag: string, what: string, places: string) => [
    `@${tag} cannot be checked here: it sits on ${what}.`,
    `Put it right before ${places}.`,
  ]),
  nearMiss: warning("VB1006", (written: string, meant: string) => [
    `${quote(written)} is not a tag, so it does not do what it seems to.`,
    `Did you mean @${meant}?`,
  ]),
  notJsDoc: warning("VB1007", (written: string) => [
    `${written} is in a comment that is not JSDoc, so it has no effect.`,
    "Start the comment with /** and end it with */.",
  ]),
  unknownMember: error("VB1008", (owner: string, name: string, near: string | undefined) => [
    `${owner} has no member ${quote(name)} that this tag can use.`,
    suggest(near, "Name a member of the class, or one that it inherits."),
  ]),
  typeOnlyName: error("VB1009", (name: string) => [
    `${quote(name)} is a type, and has no contract that can be used here.`,
    "Name a function, a Standard Schema, or by itself a type that has tags.",
  ]),
  noParent: error("VB1010", () => [
    "@validatedBy super is not on a class that extends another.",
    "Name a validator, or put the tag on a subclass of a tagged class.",
  ]),
  noThis: error("VB1011", (reason: string) => [
    `This tag cannot use \`this\`: ${reason}.`,
    "Read the object inside a validator, or state the rule with @invariant.",
  ]),
  outsidePost: error("VB1012", (name: string, tags: string) => [
    `\`${name}\` has a meaning only in ${tags}.`,
    "Move the condition to such a tag.",
  ]),
  wrongOld: error("VB1013", (reason: string) => [
    `This use of \`old\` or \`unchanged\` cannot be evaluated on entry: ${reason}.`,
    "Give it one expression of parameters and state, as in old(this.size).",
  ]),
  forbiddenSyntax: error("VB1014", (what: string) => [
    `A tag cannot hold ${what}.`,
    "A check only reads. To compare, write ===; for more, name a function.",
  ]),
  missingBackticks: warning("VB1015", (written: string, code: string) => [
    `This ${written} is taken as prose, and is not checked.`,
    `To check it, add backticks: ${written} \`${shorten(code, 200)}\``,
  ]),
  noEffect: warning("VB1016", (tag: string, reason: string) => [
    `This @${tag} has no effect: ${reason}.`,
    "Remove it, or tag the class with a validator.",
  ]),
  tagTooLong: error("VB1017", (written: string) => [
    `This ${written} tag is over 4,000 characters long.`,
    "Move the rule into a function, and long prose to before the tag.",
  ]),
  fileTooLarge: error("VB1018", () => [
    "This file has tags, but is too large to rewrite: the limit is 20 MB, or less for very dense code.",
    "Move the tagged code to a smaller file, or list this one under `exclude`.",
  ]),
  tooDeep: error("VB1019", () => [
    "This file has tags, but is nested more deeply than the parser can take.",
    "Move the tagged code to another file, or list this one under `exclude`.",
  ]),
  unreadableFile: error("VB1020", (reason: string) => [
    `This file has tags, but cannot be parsed: ${reason.replace(/\.$/, "").slice(0, 200)}.`,
    "Mend the syntax, or list the file under `exclude`.",
  ]),
  script: error("VB1021", () => [
    "This file has tags, but is a script, which cannot load the checks' runtime.",
    "Make it a module, for example with `export {}`.",
  ]),
  awaitUsingInLoopHead: error("VB1022", () => [
    "A checked method cannot have `await using` in the head of a `for (;;)` loop.",
    "Declare the resource in a block around the loop.",
  ]),
  notAValidator: error("VB1023", (text: string, what: string) => [
    `${quote(text)} is ${what}, not a validator.`,
    "Name a function or a Standard Schema, or call what makes one, as in min(0).",
  ]),
  missingObject: error("VB1024", () => [
    "This @revalidates tag names no object.",
    "Name a parameter or a path, as in @revalidates this.order.",
  ]),
  notAPath: error("VB1025", (text: string) => [
    `${quote(text)} cannot be revalidated: it is not a parameter or a path.`,
    "Write a name or a path with no call in it, as in @revalidates order, this.owner.",
  ]),
  revalidatesSuspends: error("VB1026", (what: string) => [
    `On ${what}, @revalidates can name only result: other code would run while its objects go unchecked.`,
    "Move the change into a function that is neither async nor a generator, and tag that.",
  ]),
  objectsInProse: warning("VB1027", () => [
    "This @revalidates is taken as prose, and has no effect.",
    "Start it with a parameter or a path, as in @revalidates this.order.",
  ]),
  makesNothing: warning("VB1034", (name: string) => [
    `This @revalidates result has no effect: ${quote(name)} makes no object of a class with new.`,
    "Tag the function that has the new, or call validate(object) here.",
  ]),
  resultOnClass: error("VB1035", () => [
    "A @post on a class or a type holds for many members, so it has no `result`.",
    "Put the tag on the member whose result it speaks of.",
  ]),
  neverOutermost: warning("VB1036", (name: string, why: string) => [
    `The end of ${quote(name)} is not checked (${shorten(why, 80)}), so this postcondition never runs for it.`,
    "Put the tag on that member itself.",
  ]),
  idleType: warning("VB1037", (name: string, why: string) => [
    `The tags of ${quote(name)} have no effect: ${why}.`,
    `Write "implements ${shorten(name, 80)}" on a class, or name the type in @validatedBy, under a name that no value has.`,
  ]),
  listOnMember: warning("VB1028", (member: string) => [
    `Names in brackets count only on a class, so this @unvalidated exempts ${quote(member)} and nothing else.`,
    "Move the tag to the class, or remove the brackets.",
  ]),
  nearCondition: warning("VB1029", (written: string, why: string, meant: string) => [
    `This ${written} is not checked: ${shorten(why, 200)}.`,
    `To check it, write: ${shorten(meant, 300)}`,
  ]),
  conditionNotRun: warning("VB1030", (cause: string, help: string) => [`A condition is not checked. ${cause}`, help]),
  misleadingCondition: warning("VB1031", (text: string, why: string, meant: string) => [
    `${quote(text)} ${why}, so it does not test what it seems to.`,
    `Did you mean ${quote(meant)}?`,
  ]),
  noParser: error("VB1032", (cause: string) => [
    `The parser, oxc-parser, cannot be loaded: ${shorten(cause.split("\n")[0]!.replace(/\.$/, ""), 300)}.`,
    "Install again on this machine, with optional dependencies, as in npm install --include=optional.",
  ]),
  rewriterFailed: error("VB1033", (cause: string, place: string | undefined) => [
    `validated-by failed on this file${place ? `, at ${place}` : ""}: ${shorten(cause, 300)}`,
    "Please report this as a bug. To build until it is mended, list the file under `exclude`.",
  ]),
};
