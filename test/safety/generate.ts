// Generates correct programs: class hierarchies over several files, whose methods break the invariant only while they run.
import fc from "fast-check";

/** Method `m<i>` has the kind at `i`, and calls only those before it, so that every program ends. */
export const KINDS = [
  "sync",
  "generator",
  "async",
  "sync",
  "async generator",
  "async",
  "generator",
  "async generator",
  "sync",
  "async",
];
const isAsync = (kind) => kind.startsWith("async");
const yields = (kind) => kind.endsWith("generator");

const step = fc.record({
  does: fc.constantFrom(
    "log",
    "call",
    "call",
    "start",
    "dip",
    "dip",
    "suspend",
    "suspend",
    "reject",
    "throw",
    "return",
    "super",
    "other",
    "callback",
  ),
  on: fc.nat(KINDS.length - 1),
  guard: fc.constantFrom("none", "none", "catch", "finally"),
  early: fc.boolean(),
});
const type = fc.record({
  tag: fc.constantFrom("none", "none", "own", "super"),
  parent: fc.nat(3),
  newFile: fc.boolean(),
  constructs: fc.constantFrom("implicit", "dips", "field"),
  factory: fc.constantFrom("none", "sync", "async"),
  post: fc.boolean(),
  methods: fc.array(fc.option(fc.array(step, { maxLength: 4 }), { freq: 2 }), {
    minLength: KINDS.length,
    maxLength: KINDS.length,
  }),
});
export const hierarchies = fc.array(type, { minLength: 1, maxLength: 4 });
export const calls = fc.array(
  fc.record({ object: fc.nat(1), method: fc.nat(KINDS.length - 1), ticks: fc.nat(3), early: fc.boolean() }),
  { minLength: 1, maxLength: 6 },
);

/** Uses up a call of method `index` on `target`, in whichever way the calling method can. */
function use(target, index, from, early) {
  const [call, kind] = [`${target}.m${index}()`, KINDS[index]];
  const body = `{ world.log(item); ${early ? "break;" : ""} }`;
  if (kind === "sync") return `world.log(${call});`;
  if (kind === "async") return isAsync(from) ? `world.log(await ${call});` : `world.follow(${call});`;
  if (yields(from) && !early && (isAsync(from) || !isAsync(kind))) return `world.log(yield* ${call});`;
  if (kind === "generator") return `for (const item of ${call}) ${body}`;
  return isAsync(from) ? `for await (const item of ${call}) ${body}` : "";
}

function statement({ does, on, guard, early }, index, label, derived) {
  const kind = KINDS[index];
  const callee = index > 0 ? on % index : undefined;
  const nested = (target, from) => (callee === undefined ? "" : use(target, callee, from, early));
  const code = {
    log: `world.log("${label}");`,
    call: nested("this", kind),
    start: nested("this", "sync"),
    dip: `this.dips++; try { this.touch(); ${nested("this", "sync")} } finally { this.dips--; }`,
    suspend:
      yields(kind) && (early || !isAsync(kind)) ? `world.log(yield "${label}");` : isAsync(kind) ? "await null;" : "",
    reject: isAsync(kind) ? `await Promise.reject("${label}");` : "",
    throw: `throw "${label}";`,
    return: isAsync(kind) && early ? `return Promise.resolve("${label}");` : `return "${label}";`,
    super: derived ? use("super", index, kind, early) : "",
    other: nested("this.other", kind),
    callback: `[0].forEach(() => { this.dips++; try { this.other.visit(() => this.touch()); } finally { this.dips--; } });`,
  }[does];
  const dip = "this.dips++; this.touch(); this.dips--;";
  if (guard === "catch") return `try { ${code} } catch (error) { world.caught(error); ${dip} }`;
  return guard === "finally" ? `try { ${code} } finally { world.log("${label} finally"); ${dip} }` : code;
}

const BASE = `dips = 0; corrupt = false; closed = false; touch() {} visit(callback) { callback(); }
  /** @unvalidated exit */ close() { this.closed = true; }`;

/** A factory calls its object while that is unfinished. With `corrupts`, it never finishes it. */
function writeFactory(factory, name) {
  if (factory === "none") return "";
  const [modifier, pause] = factory === "async" ? ["async", "await null;"] : ["", ""];
  return `static ${modifier} make${name}(corrupts) {
    const made = new ${name}();
    made.dips++; made.touch(); ${pause} made.touch(); made.dips--;
    made.corrupt = corrupts;
    return made;
  }`;
}

/** The files of a program whose `main.ts` exports `Leaf`, a class that has the invariant. */
export function writeProgram(types) {
  const parents = types.map(({ parent }, index) =>
    index === 0 ? undefined : index === types.length - 1 ? index - 1 : parent % index,
  );
  const tagged = [];
  const files = {};
  let file = "c0.ts";
  types.forEach(({ tag, newFile, constructs, factory, post, methods }, at) => {
    const parent = parents[at];
    const inherits = tagged[parent] ?? false;
    const own = tag === "own" || (!inherits && at === types.length - 1);
    tagged[at] = own || inherits;
    const comment = own
      ? "/** @validatedBy world.check */"
      : inherits && tag === "super"
        ? "/** @validatedBy super */"
        : "";
    if (newFile) file = `c${at}.ts`;
    const members = methods.flatMap((steps, index) => {
      if (!steps && at > 0) return [];
      const body = (steps ?? []).map((each, n) => statement(each, index, `C${at}.m${index}.${n}`, at > 0)).join("\n");
      const head = `${post && own ? "/** @post `result !== old(world)` */" : ""} ${isAsync(KINDS[index]) ? "async " : ""}${yields(KINDS[index]) ? "*" : ""}`;
      return `${head}m${index}(corrupts) { try {\n${body}\n} finally { if (corrupts) this.corrupt = true; } }`;
    });
    const dip = "(this.dips = 1, this.touch(), this.dips = 0)";
    const construct = {
      implicit: "",
      dips: `constructor() { ${at > 0 ? "super();" : ""} ${dip}; }`,
      field: `field${at} = ${dip};`,
    }[constructs];
    const base = at === 0 ? BASE : "";
    if (own) members.push(writeFactory(factory, `C${at}`));
    const home = Object.keys(files).find((name) => files[name].includes(`class C${parent} `));
    const imported =
      home && home !== file && !files[file]?.includes(`{ C${parent} }`)
        ? `import { C${parent} } from "./${home.replace(".ts", ".js")}";\n`
        : "";
    files[file] = imported + (files[file] ?? 'import { world } from "world";\n');
    files[file] +=
      `${comment}\nexport class C${at} ${at > 0 ? `extends C${parent}` : ""} {\n${base} ${construct}\n${members.join("\n")}\n}\n`;
  });
  return { ...files, "main.ts": `export { C${types.length - 1} as Leaf } from "./${file.replace(".ts", ".js")}";` };
}
