// The layer of a function's body that marks an object as busy, and checks its invariants on the way in and out.
import { ASYNC, EXEMPT, GENERATOR, HOLD, type Role, SKIP_ENTRY, SKIP_EXIT } from "../../runtime/base/protocol.js";
import { type FunctionNode, walk } from "../source/tree.js";
import { callsOneOf, mayBePromise, returnedExpressions } from "./returns.js";
import { trackSuspension } from "./suspension.js";
import { join, literal, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** The strings are code. */
export interface InvariantLayer {
  contract: string;
  self: string;
  /** The member's name in reports. */
  label: string;
  /** Its name for the runtime, where that differs. */
  name?: string | undefined;
  args: string;
  /** The checks that it skips, with the bits of its exemption if it has one. */
  skips: number;
  /** The bits that follow from a computed name. */
  computedBits?: string | undefined;
  role?: Role;
  /** The class has a validator, which may read `{ member, args, when }`. A condition cannot. */
  hasValidator?: boolean;
  /** The names of the class's async members. */
  asyncMembers?: Set<string>;
}

export function invariantLayer(body: FunctionNode, layer: InvariantLayer, writer: Writer): void {
  const suspends = body.async || body.generator;
  const returned = returnedExpressions(body);
  // A report suggests `async` if the method returned a promise, so the result is kept wherever it could be one.
  const promises = suspends || layer.role || layer.skips & SKIP_EXIT ? [] : returned.filter(mayBePromise);
  const result = promises.length > 0 ? writer.names.local("returned") : undefined;
  for (const node of promises) writer.assignTo(result!, node);
  for (const node of body.generator ? [] : returned)
    if (callsOneOf(layer.asyncMembers, node)) writer.passTo(`${writer.names.local("call")}.handOver(`, node, node);

  if (suspends) {
    writer.wrapBody(body, ...suspendableChecks(body, layer, writer));
    trackSuspension(body, writer.names.local("call"), writer);
  } else writer.wrapBody(body, ...synchronousChecks(body, layer, result, writer));
}

/** The code before and after the statements of a synchronous function. `result` is the name of what it returns. */
export function synchronousChecks(
  body: FunctionNode,
  { contract, self, label, name = label, args, skips, computedBits, role, hasValidator }: InvariantLayer,
  result: string | undefined,
  { names, edits }: Writer,
): [before: string, after: string] {
  const [call, error] = [names.local("call"), names.local("error")];
  const opening = (code: string): string => (role ? code : edits.finished(body.body!, "start", code));
  const closing = (code: string): string => (role ? code : edits.finished(body.body!, "end", code));
  const object = `${self}, ${contract}.typeOf(${self})`;
  const leave = `${call}.self = void 0`;
  if (skips === HOLD && !computedBits)
    return [`${uncounted(`const ${call} = ${contract}.hold(${object});`)} try {`, `} finally { ${uncounted(leave)}; }`];

  // Pass `{ member, args, when }` here if a validator is known to read it. Otherwise the runtime builds it on demand,
  // which is slower, but is the only way for a list of arguments that may be too long to fit on the stack twice.
  const passesCall = hasValidator && !isVariadic(body);
  const test = (when: "entry" | "exit"): string => {
    const check = `${call}.${when}`;
    const details = passesCall ? `, ${check}.readsCall && ${contract}.call(${label}, "${when}", ...${args})` : "";
    const more = when === "exit" && result ? `, ${result}` : "";
    return `${check}?.test(${self}${details})?.raise(${self}, ${label}, ${args}, "${when}"${more})`;
  };
  const enter = `${contract}.enter(${object}, ${name})`;
  const more = [name, join(`${skips}`, computedBits && `| ${computedBits}`), ...(role ? [literal(role)] : [])];
  const enterWith = `${contract}.enterWith(${object}, ${more.join(", ")})`;
  const isUsual = !role && !(skips & (SKIP_EXIT | EXEMPT));
  const start = !isUsual ? enterWith : computedBits ? `${computedBits} ? ${enterWith} : ${enter}` : enter;
  const entry = skips & SKIP_ENTRY ? `${call}.entry?.begin?.(${self}, ${label}, ${args})` : test("entry");
  const before = join(
    result && `let ${result};`,
    uncounted(`const ${call} = ${opening(start)};`),
    "try {",
    uncounted(`${opening(entry)};`),
  );
  // The exit check of an exempt call reports nothing, so it need not know of an error.
  if (skips & SKIP_EXIT)
    return [
      before,
      `} finally { ${uncounted(`try { ${closing(`${call}.exit?.test(${self})?.raise(${self}, ${label}, [], "exit")`)}; } finally { ${leave}; }`)} }`,
    ];
  const rethrow = `throw ${closing(`${call}.threw(${error}, ${label}, ${args})`)};`;
  const exit = `try { ${closing(test("exit"))}; } finally { ${closing(leave)}; }`;
  return [before, `} catch (${error}) { ${uncounted(rethrow)} } finally { ${uncounted(exit)} }`];
}

function suspendableChecks(
  body: FunctionNode,
  { contract, self, label, args, skips, computedBits, role }: InvariantLayer,
  { names }: Writer,
): [before: string, after: string] {
  const [call, error] = [names.local("call"), names.local("error")];
  const bits = join(
    `${skips | (body.async ? ASYNC : 0) | (body.generator ? GENERATOR : 0)}`,
    computedBits && `| ${computedBits}`,
  );
  const inputs = [self, `${contract}.typeOf(${self})`, bits, label, args, ...(role ? [literal(role)] : [])];
  const entry =
    (skips !== HOLD || computedBits) && `${call}.entry()?.test(${self})?.raise(${self}, ${label}, ${args}, "entry");`;
  const exit = `try { ${call}.end(); } finally { ${call}.running.self = void 0; }`;
  return [
    join(uncounted(`const ${call} = ${contract}.start(${inputs.join(", ")});`), "try {", uncounted(entry)),
    `} catch (${error}) { ${uncounted(`throw ${call}.threw(${error});`)} } finally { ${uncounted(exit)} }`,
  ];
}

/** Whether a function can use any number of arguments. */
function isVariadic(target: FunctionNode): boolean {
  let usesAll = target.params.at(-1)?.type === "RestElement";
  walk(target, (node) => void (usesAll ||= node.type === "Identifier" && node.name === "arguments"));
  return usesAll;
}
