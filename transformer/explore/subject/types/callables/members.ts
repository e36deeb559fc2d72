import type ts from "typescript";
import type { Draft } from "../../source/callables.js";
import { declarationOf, isPublic, resolve } from "../checker.js";
import type { Scope } from "../context.js";
import { offersOf } from "./offers.js";
import { signaturesOf } from "./signatures.js";
import { slotOf } from "../shapes/slots.js";

/** The public methods, getters and setters of a type, with one draft for each signature. Fields are left alone. */
export function membersOfType(scope: Scope, type: ts.Type): Draft[] {
  const { types } = scope.context;
  const { SymbolFlags, checker } = types;
  return type.getProperties().flatMap((property): Draft[] => {
    const name = property.name.replace(/^__@(iterator|asyncIterator)@.*/, "[Symbol.$1]");
    if (name.startsWith("_") || name === "prototype" || !isPublic(types, property)) return [];
    const drafts: Draft[] = [];
    if (property.flags & SymbolFlags.GetAccessor)
      drafts.push({
        form: "get",
        name,
        parameters: [],
        offers: () => offersOf(scope, slotOf(scope, property, false).shape),
      });
    if (property.flags & SymbolFlags.SetAccessor) drafts.push(...setterOf(scope, property));
    if (!(property.flags & SymbolFlags.Accessor) && isOwnFunction(scope, property))
      for (const signature of checker.getTypeOfSymbol(property).getCallSignatures())
        for (const each of signaturesOf(scope, signature, { on: type })) drafts.push({ form: "method", name, ...each });
    return drafts;
  });
}

/** A setter may be less public than its getter, and may take another type than that gives. */
function setterOf(scope: Scope, property: ts.Symbol): Draft[] {
  const { checker, modifiersOf, ModifierFlags } = scope.context.types;
  const accessors = (property.declarations ?? []).map((each) => resolve(each) as unknown as ts.AccessorDeclaration);
  if (accessors.some((each) => modifiersOf(each) & ModifierFlags.NonPublicAccessibilityModifier)) return [];
  const typeAt = (node: ts.TypeNode | undefined): ts.Type | undefined => node && checker.getTypeFromTypeNode(node);
  const taken = typeAt(accessors.find((each) => each.parameters?.length)?.parameters[0]!.type);
  const given = typeAt(accessors.find((each) => each.parameters?.length === 0)?.type);
  // The property's own type is the better one where it will do, since a subclass's type arguments are filled in there.
  const slot = slotOf(scope, property, false, given && given !== taken ? taken : undefined);
  return [{ form: "set", name: property.name, parameters: [slot] }];
}

/** Whether a property is a member to call, as against a callback that the object merely holds. */
function isOwnFunction({ context: { types } }: Scope, property: ts.Symbol): boolean {
  if (property.flags & types.SymbolFlags.Method) return true;
  const isParameter = !!(declarationOf(property)?.parent as Partial<ts.SignatureDeclaration> | undefined)?.parameters;
  return !isParameter && !(property.flags & types.SymbolFlags.Optional);
}
