// The layer of a factory, which hands the runtime each object that it makes, and says when it ends.
import type { NewExpression } from "oxc-parser";
import { INHERITS, SKIP_EXIT } from "../../runtime/base/protocol.js";
import type { Factory, FactoryScope } from "../plan/plan.js";
import { type FunctionNode, type Node, isFunction, unwrap, walkOwnCode } from "../source/tree.js";
import { sizeOf } from "./edits.js";
import { returnedExpressions } from "./returns.js";
import { join, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** The strings are code. */
export interface FactoryOptions {
  contract: string;
  label: string;
  args: string;
  /** Set for a constructor, whose result is not the factory's, to put code round the statements after `super()`. */
  wrapConstructor?: (before: string, after: string) => void;
}

export function writeFactory(factory: Factory, options: FactoryOptions, writer: Writer): void {
  const { contract, label, args, wrapConstructor } = options;
  const { names, edits } = writer;
  const bits = factory.skipsExit ? SKIP_EXIT : factory.tagged ? 0 : INHERITS;
  const outermost = names.fresh("factory");

  factory.scopes.forEach((scope, index) => {
    const { node } = scope;
    const name = index === 0 ? outermost : names.fresh("factory");
    const start = index === 0 ? `${contract}.factory(${label}, ${args}, ${bits})` : `${outermost}.inner()`;
    const variables = scope.sites.flatMap((site, at) => writeNew(site, at, name, writer));
    const error = names.local("error");
    const before = join(
      uncounted(`const ${name} = ${start};`, variables.length > 0 && `let ${variables.join(", ")};`),
      "try {",
    );
    const after = `} catch (${error}) { ${uncounted(`throw ${name}.threw(${error});`)} } finally { ${uncounted(`${name}.end();`)} }`;

    if (index === 0 && wrapConstructor) wrapConstructor(before, after);
    else if (isFunction(node)) {
      writer.wrapBody(node, before, after);
      writer.blocks.set(node, contract);
      writeResults(node, scope, name, writer);
    } else if (node.type === "StaticBlock") {
      const statements = { start: node.body[0]!.start, end: node.end - 1 };
      edits.wrap(statements, `${before} `, ` ${after} `, sizeOf(node));
    } else {
      edits.wrap(node, `${start}.run((${name}) => (`, "))", sizeOf(node) + 1);
      writer.terminate(node);
    }
  });
}

/** It gives the name of the variable that holds the class, where the expression for that must not be read twice. */
function writeNew(site: NewExpression, index: number, factory: string, writer: Writer): string[] {
  const { edits, names } = writer;
  const callee = unwrap(site.callee);
  const plain = callee.type === "Identifier" ? callee.name : callee.type === "ThisExpression" ? "this" : undefined;
  const type = plain ?? names.fresh("type");
  if (!plain) edits.wrap(site.callee, ` (${type} = `, ")", sizeOf(site.callee) + 0.5);

  const next = `...${factory}.next(${type})`;
  const last = site.arguments.at(-1);
  const hasBrackets = site.end > (site.typeArguments ?? site.callee).end;
  if (last) edits.wrap(last, "", `, ${next}`, sizeOf(site));
  else if (hasBrackets) edits.wrap({ start: site.end - 1, end: site.end - 1 }, next, "", 0);
  edits.wrap(site, `${factory}.made(`, `${hasBrackets ? "" : `(${next})`}, ${index})`, sizeOf(site) - 0.5);
  writer.terminate(site);
  return plain ? [] : [type];
}

function writeResults(body: FunctionNode, { givesUp }: FactoryScope, factory: string, writer: Writer): void {
  // These go inside what the postconditions put round a result, and outside all else.
  const pass = (call: string, node: Node, rank: number): void =>
    writer.passTo(`${factory}.${call}`, node, sizeOf(node) + rank);
  for (const { node, sites } of givesUp) {
    const call = `without([${sites.join(", ")}]`;
    const statement = uncounted(`${factory}.${call});`);
    if (node === body.body) writer.wrapBody(body, "", `; ${statement}`);
    else if (node.type === "ReturnStatement") writer.edits.wrap(node, `{ ${statement} `, " }", sizeOf(node) + 0.5);
    else pass(`${call}, `, node, 0.1);
  }
  if (!body.generator)
    for (const node of returnedExpressions(body)) pass(body.async ? "resolves(" : "returns(", node, 0.2);
  else
    walkOwnCode(body.body!, (node) => {
      if (node.type === "YieldExpression" && node.argument && !node.delegate) pass("yields(", node.argument, 0.2);
    });
}
