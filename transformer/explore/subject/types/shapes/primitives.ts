import type ts from "typescript";
import { code } from "../../../program/program.js";
import type { Constant, Shape } from "../../model.js";
import { ANY, BIGINT, BOOLEAN, NEVER, NULL, NUMBER, STRING, UNKNOWN, VOID, choice, unmakeable } from "../../shapes.js";
import { exportIndex } from "../../source/exports.js";
import { declarationOf, read } from "../checker.js";
import type { Context } from "../context.js";

/** What stands for `object`, and for a type parameter that only needs to have fields. */
export const RECORD: Shape = { kind: "object", fields: [{ name: "id", shape: NUMBER, optional: false }] };

/** The shape of a type that has no parts. */
export function primitiveShape(context: Context, type: ts.Type): Shape | undefined {
  const { TypeFlags: is, checker } = context.types;
  const { flags } = type;
  if (isUnresolved(context, type))
    return unmakeable(read(type, "aliasSymbol")?.name ?? "unknown", "the compiler cannot find its declaration");
  if (flags & is.Any) return ANY;
  if (flags & is.Unknown) return UNKNOWN;
  if (flags & is.Boolean) return BOOLEAN;
  if (flags & is.Number) return NUMBER;
  if (flags & is.String) return STRING;
  if (flags & is.BigInt) return BIGINT;
  if (flags & is.ESSymbol) return { kind: "symbol" };
  if (flags & (is.Undefined | is.Void)) return VOID;
  if (flags & is.Null) return NULL;
  if (flags & is.NonPrimitive) return RECORD;
  if (flags & is.Never) return NEVER;
  if (flags & is.UniqueESSymbol) return unmakeable(checker.typeToString(type), "it is one particular symbol");
  if (flags & (is.BooleanLiteral | is.BigIntLiteral)) return choice(checker.typeToString(type));
  if (flags & (is.StringLiteral | is.NumberLiteral)) return { kind: "choice", values: [constantOf(context, type)] };
  const isComputedEnum = flags & is.Enum && !(flags & is.Union);
  return isComputedEnum ? unmakeable(checker.typeToString(type), "the compiler does not know its value") : undefined;
}

export const isUnresolved = ({ types }: Context, type: ts.Type): boolean =>
  !!(type.flags & types.TypeFlags.Any) &&
  /error|unresolved/.test((type as { intrinsicName?: string }).intrinsicName ?? "");

function constantOf({ types, sources, exports }: Context, type: ts.Type): Constant {
  const literal = (type as ts.StringLiteralType | ts.NumberLiteralType).value;
  const value = { ...code(typeof literal === "string" ? JSON.stringify(literal) : String(literal)), literal };
  const declaration = type.flags & types.TypeFlags.EnumLiteral ? declarationOf(type.getSymbol()) : undefined;
  if (!declaration) return value;
  // The type of an enum with one member has the symbol of the enum.
  const member = (declaration as unknown as Partial<ts.EnumDeclaration>).members?.[0] ?? declaration;
  const text = (node: ts.Node): string => ((node as ts.NamedDeclaration).name as ts.Identifier).text;
  const isAtTop = !member.parent.parent.parent;
  const file = isAtTop ? sources.sourceFileOf(member.getSourceFile().fileName) : undefined;
  const of = file === undefined ? undefined : exportIndex(exports, sources.modules(file), text(member.parent));
  return { ...value, member: { of, name: text(member) } };
}
