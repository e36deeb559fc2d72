// The layer of a factory, which hands the runtime each object that it makes, and says when it ends.
import type { NewExpression } from "oxc-parser";
import type { Factory } from "../plan/plan.js";
import { type FunctionNode, type Node, isFunction, unwrap, walkOwnCode } from "../source/tree.js";
import { sizeOf } from "./edits.js";
import { returnedExpressions } from "./returns.js";
import { join, object, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** The strings are code. */
export interface FactoryOptions {
  contract: string;
  self: string;
  label: string;
  args: string;
  /** Set for a constructor, whose result is not the factory's, to put code round the statements after `super()`. */
  wrapConstructor?: (before: string, after: string) => void;
}

export function writeFactory(factory: Factory, options: FactoryOptions, writer: Writer): void {
  const { contract, self, label, args, wrapConstructor } = options;
  const { names, edits } = writer;
  const kind = object({
    tagged: factory.tagged && "true",
    exempt: factory.skipsExit && "true",
    branches: factory.branches && "true",
  });
  const outermost = names.fresh("factory");

  factory.scopes.forEach((scope, index) => {
    const { node } = scope;
    const name = index === 0 ? outermost : names.fresh("factory");
    const start = index === 0 ? `${contract}.factory(${self}, ${label}, ${args}, ${kind})` : `${outermost}.inner()`;
    const variables = scope.sites.flatMap((site) => writeNew(site, name, writer));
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
      writeResults(node, name, writer);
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
function writeNew(site: NewExpression, factory: string, writer: Writer): string[] {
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
  edits.wrap(site, `${factory}.made(`, `${hasBrackets ? "" : `(${next})`})`, sizeOf(site) - 0.5);
  writer.terminate(site);
  return plain ? [] : [type];
}

function writeResults(body: FunctionNode, factory: string, writer: Writer): void {
  // This goes inside what the postconditions put round a result, and outside all else.
  const pass = (method: string, node: Node): void => writer.passTo(`${factory}.${method}(`, node, sizeOf(node) + 0.2);
  if (body.generator)
    return walkOwnCode(body.body!, (node) => {
      if (node.type === "YieldExpression" && node.argument && !node.delegate) pass("yields", node.argument);
    });
  for (const node of returnedExpressions(body)) {
    pass(body.async ? "resolves" : "returns", node);
    if (!body.async && /^(Call|New)Expression$/.test(unwrap(node).type))
      writer.edits.wrap(node, "", ", true", sizeOf(node) + 0.1);
  }
}
