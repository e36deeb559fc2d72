import { createRequire } from "node:module";

const load = createRequire(import.meta.filename);

/** The browser's other lower-case globals (`name`, `length`, `status`, `open`) are far more often a slip for a member. */
const BROWSER =
  /^([A-Z]|window$|document$|navigator$|location$|history$|customElements$|(local|session)Storage$|self$)/;

/** Whether JavaScript, Node or a browser has this global. The answer does not depend on the machine that builds. */
export function isStandardGlobal(name: string): boolean {
  const { builtin, node, browser } = load("globals") as typeof import("globals");
  if (name in Object.prototype) return false;
  return name in builtin || name in node || (name in browser && BROWSER.test(name));
}
