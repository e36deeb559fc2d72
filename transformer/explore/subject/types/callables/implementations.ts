// Looks through the project for what makes a value of a class, an interface or a branded type.
import type ts from "typescript";
import { isClass } from "../../../../source/tree.js";
import type { Made } from "../../model.js";
import type { Draft } from "../../source/callables.js";
import type { Module } from "../../source/module.js";
import { mayReachOutside } from "./adapters.js";
import { read } from "../checker.js";
import type { Context } from "../context.js";
import { argumentsAs, moduleOf, typeOf } from "./heritage.js";
import { makersIn } from "./makers.js";

/** Each implementation brings its own parameters and imports, so an interface with hundreds gets only the nearest. */
const MOST_IMPLEMENTATIONS = 6;
/** The most files that are read in the search for those of one type. */
const MOST_FILES = 30;

/** `near` is the subject's module. */
export function makersOf(context: Context, shape: Made, near: Module): Draft[] {
  const { sources, origins, types } = context;
  const { type, identity, canBeStubbed } = origins.get(shape)!;
  const home = moduleOf(context, read(type, "aliasSymbol") ?? type.getSymbol());
  const makersAmong = (module: Module): Draft[][] =>
    [...module.declared.values()]
      .map((declared) => makersIn(context, shape, module, declared))
      .filter((drafts) => drafts.length > 0);

  // A class that its own module can make needs no stand-in.
  const own = home?.declared.get(shape.name)?.node;
  const atHome = own && isClass(own) && !own.abstract ? makersAmong(home) : [];
  if (atHome.length > 0) return atHome.slice(0, 2 * MOST_IMPLEMENTATIONS).flat();

  // The function that vets a branded value stands beside its type, and often uses a package of schemas.
  const isBrandAtHome = (module: Module): boolean => module === home && !canBeStubbed && !type.getSymbol();
  const found: Draft[][] = [];
  const files = new Set([near.file, home?.file ?? [], sources.filesThatMayMake(shape.name, near.file)].flat());
  let room = MOST_FILES;
  for (const file of files) {
    if (found.length >= MOST_IMPLEMENTATIONS || room-- === 0) break;
    if (!types.sourceFile(file)) {
      context.unread.add(file);
      continue;
    }
    const module = sources.modules(file);
    if (isBrandAtHome(module) || !mayReachOutside(context, module, near)) found.push(...makersAmong(module));
    for (const declared of module.declared.values()) {
      const isType = isClass(declared.node) || declared.node.type === "TSInterfaceDeclaration";
      const heir: ts.Type | undefined = isType ? typeOf(context, module, declared) : undefined;
      if (heir && argumentsAs(context, heir, identity))
        for (const next of sources.filesThatMayMake(declared.name, near.file)) files.add(next);
    }
  }
  return found.slice(0, MOST_IMPLEMENTATIONS).flat();
}
