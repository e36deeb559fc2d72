// A parent with no types, such as a JavaScript package's class, shows its members only once it is loaded.
import { parseFile } from "../../../source/parse.js";
import { type FunctionNode, isFunction, isMethod, walk } from "../../../source/tree.js";
import type { Inherited, Subject } from "../model.js";
import { addCallables } from "./callables.js";
import { untypedDraft } from "./untyped.js";

export function addInherited(subject: Subject, inherited: Inherited[]): void {
  const { instance, callables, untypedParent } = subject;
  if (!instance || !untypedParent) return;
  const known = new Set(callables.flatMap(({ own, name }) => (own ? name : [])));
  const parentConstructor = inherited.flatMap(
    ({ name, source }) => (name === "constructor" && functionIn(source)) || [],
  )[0];
  const holder = subject.exports.findIndex(({ local }) => local === subject.name);
  if (holder >= 0 && inherited.length > 0 && untypedParent.hasNoConstructor) {
    const draft = { ...untypedDraft("new", "constructor", parentConstructor, holder), makes: instance };
    const [index] = addCallables(subject, [draft], true);
    instance.makers = [index!, ...instance.makers.filter((maker) => callables[maker]!.form !== "new")];
  }
  for (const { name, source } of inherited) {
    const body =
      known.has(name) || name === "constructor" || untypedParent.hidden.includes(name) ? undefined : functionIn(source);
    known.add(name);
    if (!body) continue;
    const [index] = addCallables(subject, [untypedDraft("method", name, body)], true);
    instance.members.push(index!);
  }
}

/** The function in the source of a function or a method, or the constructor in that of a class. */
function functionIn(source: string): FunctionNode | undefined {
  const isClass = /^class\b/.test(source);
  for (const text of [`(${source})`, `(class extends Object { ${source} })`]) {
    const parsed = parseFile(text, "member.js");
    let found: FunctionNode | undefined;
    if ("program" in parsed)
      walk(parsed.program, (node) => {
        if (isClass) found ??= isMethod(node) && node.kind === "constructor" ? node.value : undefined;
        else if (isFunction(node)) found ??= node;
      });
    if (found) return found;
  }
  return undefined;
}
