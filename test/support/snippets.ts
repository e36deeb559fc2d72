import fs from "node:fs";
import path from "node:path";
import { checkout } from "./sandbox.ts";

export const readPage = (page: string) => fs.readFileSync(path.join(checkout, page), "utf8");

/** The code blocks of a page that are in one language. */
export const blocks = (page: string, language: string) =>
  [...readPage(page).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g"))].map(([, code]) => code);

/** The code block of a page whose first line is a comment that says `title`. */
export function snippet(title: string, page = "docs/set-up.md"): string {
  for (const [, heading, code] of readPage(page).matchAll(/^```\w+\n(?:\/\/|#) (.*)\n([^]*?)^```/gm))
    if (heading === title) return code;
  throw new Error(`${page} has no snippet called ${title}`);
}

/** Replaces `from`, which must be there, so that a change to a snippet cannot make a test empty. */
export function swap(text: string, from: string | RegExp, to: string): string {
  if (text.replace(from, "") === text) throw new Error(`${from} is not in:\n${text}`);
  return text.replace(from, () => to);
}

export const withOptions = (config: string, options: object) =>
  swap(config, "validatedBy()", `validatedBy(${JSON.stringify(options)})`);

export const withoutPlugin = (config: string) =>
  swap(swap(config, /^import validatedBy.*\n/m, ""), /validatedBy\(\)(, )?/, "");
