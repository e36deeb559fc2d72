import { isObject } from "../base/values.js";
import { ACCESSOR, type Contents, contents } from "./contents.js";

const ITEMS = 12;
const DEPTH = 4;

/** Escapes what a terminal would act on or reorder. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** `text`, escaped, in at most `limit` characters. */
export function clip(text: string, limit: number): string {
  const safe = printable(text.slice(0, limit + 1));
  return safe.length > limit ? `${safe.slice(0, limit - 1).replace(/\p{Cs}$/u, "")}…` : safe;
}

/** A property's key as one step of a path. */
export function step(key: unknown): string {
  return typeof key === "string" && /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*( \(inherited\))?$/u.test(key)
    ? `.${clip(key, 40)}`
    : `[${show(key, 40)}]`;
}

/** A one-line picture of a value, in at most `limit` characters. `open` looks inside an object. */
export function show(
  value: unknown,
  limit = 120,
  open: (object: object) => Contents | undefined = (object) => contents(object, ITEMS),
): string {
  const path: unknown[] = [];

  function write(part: unknown, room: number): string {
    if (part === ACCESSOR) return "(accessor)";
    if (typeof part === "string") return clip(JSON.stringify(part.slice(0, 200)), Math.min(Math.max(room, 20), 200));
    if (typeof part === "bigint") return clip(`${part}n`, 60);
    if (!isObject(part)) return Object.is(part, -0) ? "-0" : clip(String(part), 60);
    if (path.includes(part)) return "(circular)";
    const inside = open(part);
    if (!inside) return "(unreadable)";
    if (inside.text !== undefined) return clip(inside.text, 200);

    const { name, kind, size, items, fields } = inside;
    const total = size + fields.size;
    const shown: string[] = [];
    const add = (text: (share: number) => string): boolean => {
      if (room < 1 || path.length > DEPTH || shown.length >= ITEMS * 2) return false;
      // A part may take a good share of the room, but leaves some to those after it.
      shown.push(text(room / Math.min(total - shown.length, 3)));
      room -= shown.at(-1)!.length + 2;
      return true;
    };
    path.push(part);
    for (const [key, item] of items) {
      const text = (share: number): string =>
        (kind === "map" ? `${write(key, share / 2)} => ` : "") + write(item, share);
      if (shown.length >= ITEMS || !add(text)) break;
    }
    for (const [key, item] of fields)
      if (!add((share) => `${step(key).replace(/^\./, "")}: ${write(item, share)}`)) break;
    path.pop();

    if (shown.length < total) shown.push(size > ITEMS ? `… ${total - shown.length} more` : "…");
    const label = /^(Object|Array|)$/.test(name) ? "" : `${clip(name, 60)} `;
    const body = shown.join(", ");
    return label + (kind === "list" ? `[${body}]` : body ? `{ ${body} }` : "{}");
  }
  return clip(write(value, limit * 0.75), limit);
}
