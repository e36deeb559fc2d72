// A value as source text.
import { printable } from "../../diagnostics/diagnostic.js";
import type { Result, Value } from "../program.js";

export interface Names {
  /** The text is for TypeScript. */
  typed: boolean;
  result(result: Result): string;
  /** The local name of one of the subject's exports. */
  exported(index: number): string;
  /** The variable that counters count in. */
  counter(): string;
}

const isName = (text: string): boolean => /^[a-z_$][\w$]*$/i.test(text);

export const quote = (text: string): string => printable(JSON.stringify(text));

/** `.name`, `[0]` or `["odd name"]`. */
export function access(key: string | number): string {
  if (typeof key === "number") return `[${key}]`;
  return /^\[Symbol\.\w+\]$/.test(key) ? key : isName(key) ? `.${key}` : `[${quote(key)}]`;
}

export function sourceOf(value: Value, names: Names): string {
  if (typeof value !== "object") return typeof value === "string" ? quote(value) : String(value);
  const inner = (part: Value): string => sourceOf(part, names);
  switch (value.kind) {
    case "code": {
      const { member, text } = value;
      if (member?.of !== undefined) return names.exported(member.of) + access(member.name);
      return printable(text) + (member && names.typed ? " as never" : "");
    }
    case "object": {
      // In a literal, a plain `__proto__` would set the prototype.
      const keyOf = (name: string): string =>
        name === "__proto__" ? `[${quote(name)}]` : isName(name) ? name : quote(name);
      const fields = value.fields.map(([name, field]) =>
        inner(field) === name ? name : `${keyOf(name)}: ${inner(field)}`,
      );
      return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
    }
    case "function": {
      const { returns } = value;
      const isAsync = typeof returns === "object" && returns.kind === "list" && returns.form === "promise";
      const body = inner(isAsync ? returns.items[0]! : returns);
      return `${isAsync ? "async " : ""}() => ${body.startsWith("{") ? `(${body})` : body}`;
    }
    case "counter":
      return value.strings ? `() => \`id\${++${names.counter()}}\`` : `() => ++${names.counter()}`;
    case "result":
      return names.result(value);
    case "list": {
      const items = value.items.map(inner).join(", ");
      if (value.form === "array" || value.form === "tuple") return `[${items}]`;
      if (value.form === "promise") return `Promise.resolve(${items})`;
      if (value.form === "set" || value.form === "map")
        return `new ${value.form === "set" ? "Set" : "Map"}(${items && `[${items}]`})`;
      const yields = value.items.map((item) => `yield ${inner(item)}; `).join("");
      return `(${value.form === "generator" ? "" : "async "}function* () { ${yields}})()`;
    }
  }
}
