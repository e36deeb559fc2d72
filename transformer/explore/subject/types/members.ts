import type ts from "typescript";
import { isPublic } from "./checker.js";
import type { Context, Scope } from "./context.js";
import { describer } from "./describe.js";
import { slotOf } from "./slots.js";
import type { Draft } from "../source/complete.js";
import { isOwnFunction, offersOf, signaturesOf } from "./signatures.js";

/** The public methods, getters and setters of a type, with one draft for each signature. Fields are left alone. */
export function membersOfType(context: Context, scope: Scope, type: ts.Type): Draft[] {
  const { types } = context;
  const { SymbolFlags, checker } = types;
  return type.getProperties().flatMap((property): Draft[] => {
    const name = property.name.replace(/^__@(iterator|asyncIterator)@.*/, "[Symbol.$1]");
    if (name.startsWith("_") || name === "prototype" || !isPublic(types, property)) return [];
    const drafts: Draft[] = [];
    if (property.flags & SymbolFlags.Accessor) {
      const slot = slotOf(context, describer(context, scope), property, false);
      if (property.flags & SymbolFlags.GetAccessor)
        drafts.push({ form: "get", name, parameters: [], offers: offersOf(context, scope, slot.shape) });
      if (property.flags & SymbolFlags.SetAccessor) drafts.push({ form: "set", name, parameters: [slot], offers: [] });
    } else if (isOwnFunction(context, property))
      for (const signature of checker.getTypeOfSymbol(property).getCallSignatures())
        for (const each of signaturesOf(context, scope, signature)) drafts.push({ form: "method", name, ...each });
    return drafts;
  });
}
