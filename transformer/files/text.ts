import { isUtf8 } from "node:buffer";
import fs from "node:fs";

type Encoding = "utf8" | "latin1" | "utf16le" | "utf16be";

/** TypeScript takes a file for UTF-16 only where a byte-order mark says so. */
function markedEncoding(bytes: Buffer): Encoding | undefined {
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  return mark === 0xfffe ? "utf16le" : mark === 0xfeff ? "utf16be" : undefined;
}

function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding !== "utf16be") return bytes.toString(encoding);
  const whole = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return whole.swap16().toString("utf16le");
}

/** A file's text as TypeScript reads it: UTF-8 or UTF-16, without the byte-order mark. */
export function readText(file: string): string {
  const bytes = fs.readFileSync(file);
  return decode(bytes, markedEncoding(bytes) ?? "utf8").replace(/^\uFEFF/, "");
}

/** `bytes` with their text edited, in the same encoding. `edit` gets the byte-order mark too, if there is one. */
export function editText(bytes: Buffer, edit: (text: string) => string): Buffer {
  // Latin-1 gives every byte back as it was, whatever the real code page of a comment.
  const encoding = markedEncoding(bytes) ?? (isUtf8(bytes) ? "utf8" : "latin1");
  const text = edit(decode(bytes, encoding));
  return encoding === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, encoding);
}
