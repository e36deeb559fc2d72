// From one declaration to a subject, or to the reason why it is none.
import { isClass } from "../../source/tree.js";
import { lacksTag } from "./contracts.js";
import type { Skipped, Subject } from "./model.js";
import { complete } from "./source/complete.js";
import type { Declared } from "./source/declarations.js";
import { returnsNew } from "./source/factories.js";
import { type Module, isJavaScript } from "./source/module.js";
import { planOf, typesOf, unheldBy } from "./source/outline.js";
import type { Sources } from "./source/sources.js";
import { lineageInFile, untypedSubject } from "./source/untyped.js";
import type { Types } from "./types/checker.js";
import type { Context } from "./types/context.js";
import { lineageOf, typeOf } from "./types/callables/heritage.js";
import { typedClass, typedFunction } from "./types/callables/subject.js";

/** Whether a subject is asked for, by its own name or an ancestor's. */
export type Wanted = (lineage: string[]) => boolean;

export interface Request {
  sources: Sources;
  chosen: Set<string>;
  wanted: Wanted;
}

export interface Candidate {
  module: Module;
  declared: Declared;
}

export interface Reading {
  /** It is `undefined` for what has no contract or is not asked for. */
  subject: Subject | Skipped | undefined;
  /** With the types of these files too, the subject might get better arguments. */
  unread: string[];
}

/** In place of `types`, a string says why there are none. */
export function readSubject(request: Request, types: Types | string, candidate: Candidate): Reading {
  const records: Context["records"] = new Set();
  for (;;) {
    const known = records.size;
    const unread = new Set<string>();
    const context =
      typeof types === "string"
        ? types
        : {
            types,
            sources: request.sources,
            exports: [],
            schemas: [],
            contracts: [],
            origins: new Map(),
            nesting: new Map(),
            records,
            unread,
          };
    const subject = subjectOf(request, context, candidate);
    if (records.size === known) return { subject, unread: [...unread] };
  }
}

function subjectOf(
  { chosen, wanted }: Request,
  context: Context | string,
  { module, declared }: Candidate,
): Subject | Skipped | undefined {
  const { name, node, exported } = declared;
  const isTagged = module.plan.functions.some(({ body }) => body === node);
  if (!isClass(node) && !isTagged) return undefined;
  const type = typeof context === "string" ? undefined : typeOf(context, module, declared);
  const typed = type && { context: context as Context, type };
  const lineage = !isClass(node) ? [] : typed ? lineageOf(typed.context, type) : lineageInFile(module, name);
  const names = [name, ...lineage.slice(1).map((owner) => owner.name)];
  const [hasContract, unheld] = [isTagged || lineage.some((owner) => planOf(owner)?.tagged), unheldBy(lineage)];
  if (!(hasContract || unheld.length > 0) || !wanted(names)) return undefined;
  if (![module, ...[...lineage, ...typesOf(lineage)].map((owner) => owner.module)].some(({ file }) => chosen.has(file)))
    return undefined;

  const skip = (skipped: string): Skipped => ({ name, file: module.file, lineage: names, skipped });
  if (!hasContract) return skip(lacksTag(unheld[0]!));
  const factories = [...module.declared.values()].filter(
    (each) => each.exported !== undefined && returnsNew(each.node, name),
  );
  if (isClass(node) && node.abstract)
    return skip("It is abstract, and no exported class extends it. Export one that does.");
  if (exported === undefined && factories.length === 0)
    return skip(`It is not exported. Export it${isClass(node) ? ", or a function that returns a new one" : ""}.`);
  if (!typed && !isJavaScript(module.file))
    return skip(
      `Its types cannot be read. ${typeof context === "string" ? context : "The compiler does not find its declaration."}`,
    );
  const skeleton = !typed
    ? untypedSubject(module, declared, factories)
    : isClass(node)
      ? typedClass(typed.context, module, declared, type, factories)
      : typedFunction(typed.context, module, declared, type);
  return { ...complete(skeleton, module, declared, lineage), unheld };
}
