// The probes for the names in a tag's brackets. They find an inherited member that is missing, and lead an editor to the rest.
import type { Holder, Member } from "../../plan/plan.js";
import { type Code, type Meaning, code, suggestedName } from "./code.js";
import type { Setting } from "./expression.js";

const NO_SUCH_PROPERTY = [2339, 2551, 2576];

export function listedProbes(
  plan: Pick<Holder, "listed"> & { members: Pick<Member, "key" | "static">[] },
  { text, reported = new Set() }: Setting,
): { instance: Code[]; statics: Code[] } {
  const probes = { instance: [] as Code[], statics: [] as Code[] };
  for (const listed of plan.listed) {
    const { name, start, end } = listed;
    if (name === "constructor") continue;
    const own = plan.members.filter((member) => member.key === name);
    const isInherited = own.length === 0 && !reported.has(start);
    const problem: Meaning["problem"] = (number, message) =>
      isInherited && NO_SUCH_PROPERTY.includes(number)
        ? ["unknownInheritedMember", name, suggestedName(message)]
        : undefined;
    const quotes = /["']/.test(text[start]!) ? 1 : 0;
    const place = { start: start + quotes, end: end - quotes };
    const key = { text: name, meaning: { place, verbatim: true, group: listed, rank: 0, problem } };
    const side = own.length > 0 && own.every((member) => member.static) ? probes.statics : probes.instance;
    if (/^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) side.push(code`this.${key};\n`);
    else if (!/["\\\n]/.test(name)) side.push(code`this["${key}"];\n`);
  }
  return probes;
}
