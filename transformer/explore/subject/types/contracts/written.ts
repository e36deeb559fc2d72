// Finds the tagged types in the text of a declaration. Nodes are told by their fields, as their kinds differ by version.
import type ts from "typescript";
import type { Written } from "../../model.js";
import { declarationOf, fileOf, resolve } from "../checker.js";
import type { Scope } from "../context.js";
import { contractIndex, taggedAs, taggedTypesOf } from "./tagged.js";

interface Syntax {
  name?: { text?: string };
  type?: Syntax;
  types?: Iterable<Syntax>;
  typeName?: ts.Node;
  qualifier?: ts.Node;
  typeArguments?: Iterable<Syntax>;
  typeParameters?: Iterable<Syntax>;
  elementType?: Syntax;
  elements?: Iterable<Syntax>;
  members?: Iterable<Syntax>;
  parameters?: Iterable<Syntax>;
  nameType?: Syntax;
  typeParameter?: Syntax;
}

/** What the type parameters in scope stand for, and the aliases that are being read. */
interface Reading {
  scope: Scope;
  given: ReadonlyMap<string | undefined, Written | undefined>;
  inside: ts.Symbol[];
}

const DEEPEST = 6;
const TRANSPARENT = /^(Readonly|Required|NonNullable|NoInfer)$/;
const RESHAPING = /^(Partial|Pick|Omit)$/;
const KEYED = /^(Record|(Readonly)?Map)$/;

/** The types in which no contract was found. Most are such, and each would be read again for every slot. */
const bare = new WeakSet<ts.Symbol>();

const some = (written: Written): Written | undefined =>
  Object.values(written).some((part) => part !== undefined) ? written : undefined;

/** For a parameter, a field or a method. */
export function writtenFor(scope: Scope, symbol: ts.Symbol): Written | undefined {
  const declaration = declarationOf(symbol) as Syntax | undefined;
  if (!declaration || !scope.context.sources.sourceFileOf(fileOf(symbol))) return undefined;
  const reading: Reading = { scope, given: new Map(), inside: [] };
  if (!(symbol.flags & scope.context.types.SymbolFlags.Accessor)) return inMember(reading, declaration);
  return inType(reading, declaration.type ?? [...(declaration.parameters ?? [])][0]?.type);
}

function inMember(reading: Reading, { parameters, type }: Syntax): Written | undefined {
  const written = inType(reading, type);
  return parameters ? some({ returns: written }) : written;
}

function inType(reading: Reading, node: Syntax | undefined): Written | undefined {
  if (!node) return undefined;
  const name = node.typeName ?? node.qualifier;
  if (name) return inReference(reading, name, node);
  if (node.elementType) return some({ item: inType(reading, node.elementType) });
  if (node.elements) return withParts([...node.elements].map((each, at) => [`${at}`, inType(reading, each)]));
  if (node.types) return inCombination(reading, node);
  if (node.typeParameter) return some({ item: inType(reading, node.type) });
  if (node.members) return inMembers(reading, node.members);
  // What is left is a function, or only wraps a type, as brackets and `readonly` do.
  return inMember(reading, node);
}

function withParts(entries: [string, Written | undefined][], item?: Written): Written | undefined {
  const parts = entries.filter(([, written]) => written);
  return some({ parts: parts.length > 0 ? Object.fromEntries(parts) : undefined, item } as Written);
}

/** A field's own slot has all but what comes from a type argument. An index signature has no slot. */
function inMembers(reading: Reading, members: Iterable<Syntax>): Written | undefined {
  const all = [...members];
  const index = all.find(({ name, parameters }) => !name && parameters);
  const fields = [...reading.given.values()].some(Boolean) ? all.filter(({ name }) => name?.text) : [];
  return withParts(
    fields.map((field) => [field.name!.text!, inMember(reading, field)]),
    inType(reading, index?.type),
  );
}

function inCombination(reading: Reading, node: Syntax): Written | undefined {
  const { scope } = reading;
  const { checker, TypeFlags } = scope.context.types;
  const found = [...node.types!].flatMap((part) => {
    const written = inType(reading, part);
    return written ? { part, written } : [];
  });
  if (found.length === 0) return undefined;
  const typeAt = (part: Syntax): ts.Type => checker.getTypeFromTypeNode(part as unknown as ts.TypeNode);
  if (!(typeAt(node).flags & TypeFlags.Union)) return merged(found.map(({ written }) => written));
  return { options: found.map(({ part, written }) => [scope.shapeOf(typeAt(part)), written]) };
}

function merged(parts: (Written | undefined)[]): Written | undefined {
  const contracts = [...new Set(parts.flatMap((part) => part?.contracts ?? []))];
  return some(Object.assign({}, ...parts, contracts.length > 0 && { contracts }));
}

function inReference(reading: Reading, name: ts.Node, node: Syntax): Written | undefined {
  const { scope, given, inside } = reading;
  const { context } = scope;
  const { checker, SymbolFlags } = context.types;
  const local = checker.getSymbolAtLocation(name);
  const symbol = local && local.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(local) : local;
  if (!symbol || inside.includes(symbol) || inside.length > DEEPEST) return undefined;
  if (symbol.flags & SymbolFlags.TypeParameter) {
    const { constraint } = (declarationOf(symbol) ?? {}) as { constraint?: Syntax };
    return given.get(symbol.name) ?? inType({ ...reading, inside: [...inside, symbol] }, constraint);
  }
  const args = [...(node.typeArguments ?? [])].map((each) => inType(reading, each));
  if (!context.sources.sourceFileOf(fileOf(symbol))) {
    if (TRANSPARENT.test(symbol.name)) return args[0];
    if (RESHAPING.test(symbol.name)) return undefined;
    return some(KEYED.test(symbol.name) ? { key: args[0], item: args[1] } : { item: args[0] });
  }
  if (!(symbol.flags & (SymbolFlags.TypeAlias | SymbolFlags.Interface))) return undefined;

  const isPlain = !args.some(Boolean);
  if (isPlain && bare.has(symbol)) return undefined;
  const isInterface = symbol.flags & SymbolFlags.Interface;
  const tagged = isInterface
    ? taggedTypesOf(context, checker.getDeclaredTypeOfSymbol(symbol))
    : [taggedAs(context, symbol) ?? []].flat();
  const bodies = (symbol.declarations ?? []).map((each) => {
    const { typeParameters = [], members, type } = resolve(each) as Syntax;
    const bound = new Map([...typeParameters].map(({ name: parameter }, at) => [parameter?.text, args[at]]));
    const inner: Reading = { scope, given: bound, inside: [...inside, symbol] };
    return members ? inMembers(inner, members) : inType(inner, type);
  });
  const written = merged([...bodies, ...tagged.map((each) => ({ contracts: [contractIndex(context, each)] }))]);
  // Inside another type, the reading may have been cut short.
  if (!written && isPlain && inside.length === 0) bare.add(symbol);
  return written;
}
