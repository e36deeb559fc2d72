import path from "node:path";
import type ts from "typescript";
import type { Shape } from "../model.js";
import { type Code, code } from "../../program.js";
import { ANY, BOOLEAN, NULL, NUMBER, STRING, VOID, choice, made } from "../shapes.js";
import { exportIndex } from "../source/exports.js";
import { sourceFileOf } from "../source/module.js";
import { declarationOf, read } from "./checker.js";
import type { Context } from "./context.js";

/** The shape of a type that has no parts. */
export function primitiveShape(context: Context, type: ts.Type): Shape | undefined {
  const { TypeFlags: is, checker } = context.types;
  const { flags } = type;
  if (flags & is.Any && /error|unresolved/.test((type as { intrinsicName?: string }).intrinsicName ?? ""))
    return made(read(type, "aliasSymbol")?.name ?? "a type that does not resolve");
  if (flags & (is.Any | is.Unknown)) return ANY;
  if (flags & is.Boolean) return BOOLEAN;
  if (flags & is.Number) return NUMBER;
  if (flags & (is.String | is.StringMapping)) return STRING;
  if (flags & is.BigInt) return { kind: "bigint" };
  if (flags & is.ESSymbol) return { kind: "symbol" };
  if (flags & (is.Undefined | is.Void)) return VOID;
  if (flags & is.Null) return NULL;
  if (flags & (is.Never | is.UniqueESSymbol)) return made(checker.typeToString(type));
  if (flags & (is.BooleanLiteral | is.BigIntLiteral)) return choice(checker.typeToString(type));
  if (flags & (is.StringLiteral | is.NumberLiteral)) return { kind: "choice", values: [literal(context, type)] };
  return flags & is.Enum && !(flags & is.Union) ? NUMBER : undefined;
}

function literal({ types, modules, exports }: Context, type: ts.Type): Code {
  const value = code(JSON.stringify((type as ts.LiteralType).value));
  const member = type.flags & types.TypeFlags.EnumLiteral ? declarationOf(type.getSymbol()) : undefined;
  if (!member) return value;
  // The type of an enum with one member has the symbol of the enum.
  const [first] = (member as unknown as Partial<ts.EnumDeclaration>).members ?? [];
  const text = (node: ts.Node): string => ((node as ts.NamedDeclaration).name as ts.Identifier).text;
  const file = sourceFileOf(path.resolve(member.getSourceFile().fileName));
  const of = file === undefined ? undefined : exportIndex(exports, modules(file), text(first ? member : member.parent));
  return { ...value, member: { of, name: text(first ?? member) } };
}

/** Literals are gathered into one choice, so that ten of them do not crowd out an object. */
export function unionShape(parts: Shape[], name: string | undefined): Shape {
  const isLiteral = (part: Shape): boolean => part.kind === "choice" && !part.name && part !== VOID && part !== NULL;
  const values = parts.flatMap((part) => (part.kind === "choice" && isLiteral(part) ? part.values : []));
  const options = [...new Set(parts.filter((part) => !isLiteral(part)))];
  if (values.length > 0)
    options.unshift(`${values.map(({ text }) => text).sort()}` === "false,true" ? BOOLEAN : { kind: "choice", values });
  if (options.length > 1) return { kind: "union", options, name };
  return options[0]!.kind === "choice" ? { ...options[0]!, name } : options[0]!;
}
