import { openProject } from "../../transformer/cli/explore/project.ts";
import { findSubjects } from "../../transformer/explore/subject/find.ts";

/** What `explore` knows of a project's subjects before it runs any, by name. */
export async function subjectsOf(project, ...paths: string[]) {
  const { subjects } = await findSubjects(openProject(project.folder, paths.map(project.at)), () => true);
  return Object.fromEntries(subjects.map((subject) => [subject.name, subject as any]));
}

const CASINGS = {
  Uppercase: (text) => text.toUpperCase(),
  Lowercase: (text) => text.toLowerCase(),
  Capitalize: (text) => text.replace(/^./, (first) => first.toUpperCase()),
  Uncapitalize: (text) => text.replace(/^./, (first) => first.toLowerCase()),
};
const PRIMITIVES = {
  number: ["1", "2.5"],
  string: ['"aB"', '"Ab"'],
  boolean: ["true", "false"],
  bigint: ["1n"],
  symbol: ["Symbol()"],
  any: ["1", '"a"'],
};

/** Rows in which each item of each list occurs at least once. There are none if a list is empty. */
const mix = (lists: string[][]) =>
  lists.some((list) => list.length === 0)
    ? []
    : Array.from({ length: Math.max(1, ...lists.map((list) => list.length)) }, (_, row) =>
        lists.map((list) => list[row % list.length]),
      );

/** Source for calls of a subject's own callables that, between them, take every way through each shape. */
export function everyCall(subject): { name: string; calls: string[] }[] {
  const holder = (index) => subject.exports[index].local;

  function texts(shape): string[] {
    if (shape.kind !== "template") return shape.kind === "string" ? ["aB", "Ab"] : ["1", "-2"];
    const rows = mix(shape.parts.map(texts)).map((row) =>
      shape.texts.map((text, at) => text + (row[at] ?? "")).join(""),
    );
    return rows.map(CASINGS[shape.casing] ?? String);
  }

  function lists(slots, depth): string[] {
    const full = slots.map((slot) => values(slot.guess ?? slot.shape, depth));
    return [...mix(full), ...mix(full.filter((_, at) => !slots[at].optional))].map((row) => row.join(", "));
  }

  function calls(
    { form, name, holder: index, typeArguments = "", parameters, abstract, fills },
    on: string,
    depth,
  ): string[] {
    if (abstract)
      return mix([lists(parameters.slice(1), depth), values(parameters[0].shape, depth)]).map(
        ([args, members]) => `Object.assign(Reflect.construct(${holder(index)}, [${args}]), ${members})`,
      );
    if (fills)
      return lists(parameters, depth).map(
        (fields) => `Object.assign(new ${holder(index)}${typeArguments}(), ${fields})`,
      );
    const owner = index === undefined ? on : holder(index);
    const callee = form === "new" ? `new ${owner}` : form === "function" ? owner : `${owner}.${name}`;
    return lists(parameters, depth).map((args) =>
      form === "get" ? callee : form === "set" ? `${callee} = ${args}` : `${callee}${typeArguments}(${args})`,
    );
  }

  function values(shape, depth: number): string[] {
    const inner = (part) => (depth > 6 ? [] : values(part, depth + 1));
    switch (shape.kind) {
      case "choice":
        return shape.values.map(({ text, member }) =>
          !member ? text : member.of === undefined ? `${text} as never` : `${holder(member.of)}.${member.name}`,
        );
      case "template":
        return texts(shape).map((text) => JSON.stringify(text));
      case "union":
        return shape.options.flatMap(inner);
      case "list":
        return ["[]", ...inner(shape.item).map((item) => `[${item}]`)];
      case "promise":
        return inner(shape.item).map((item) => `Promise.resolve(${item})`);
      case "tuple":
        return lists(shape.items, depth + 1).map((items) => `[${items}]`);
      case "function":
        return [
          ...inner(shape.returns).map((result) => `() => (${result})`),
          `(() => { throw 1; })${shape.guard ? " as never" : ""}`,
        ];
      case "object": {
        const fields = shape.fields.map(({ name, shape }) =>
          inner(shape).map((value) => `${JSON.stringify(name)}: ${value}`),
        );
        const indexed = shape.index
          ? mix([inner(shape.index.key), inner(shape.index.item)]).map(([key, item]) => `[${key}]: ${item}`)
          : [];
        const required = fields.filter((_, at) => !shape.fields[at].optional);
        return [...mix(required), ...mix(fields), ...mix([...required, indexed])].map((row) => `{ ${row.join(", ")} }`);
      }
      case "made": {
        const makers =
          depth > 6 ? [] : [shape.makers, shape.stubMaker ?? []].flat().map((index) => subject.callables[index]);
        return [...makers.flatMap((maker) => calls(maker, "", depth + 1)), ...(shape.stub ? inner(shape.stub) : [])];
      }
      default:
        return PRIMITIVES[shape.kind];
    }
  }

  const [instance] = subject.instance ? values(subject.instance, 0) : [];
  return subject.callables
    .filter(({ own }) => own)
    .map((callable) => ({ name: callable.name, calls: [...new Set(calls(callable, instance, 0))] }));
}
