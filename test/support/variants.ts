// One tagged file, as people save and type it.
export const clean = `const filled = (tank: Tank) => tank.level >= 0;
/**
 * Holds water.
 * @validatedBy {@link filled}
 */
export class Tank {
  level = 0;
  set(level: number) {
    this.level = level;
  }
}
`;
export const variants = {
  clean,
  crlf: clean.replaceAll("\n", "\r\n"),
  "lone-cr": clean.replaceAll("\n", "\r"),
  "byte-order-mark": `\uFEFF${clean}`,
  shebang: `#!/usr/bin/env node\n${clean}`,
  emoji: `// 🚰 Wasserbehälter 水槽\n${clean.replace("Holds water.\n *", "Holds 💧💧.")}`,
  "non-ascii-names": clean.replaceAll("filled", "gefüllt_水").replaceAll("level", "höhe"),
  tabs: clean.replaceAll(/^ +|(?<=\*|By) /gm, "\t"),
  "no-break-spaces": clean.replaceAll(/(?<=\*|By|@link) /g, "\u00a0"),
  "no-stars": clean.replaceAll(/^ \* /gm, "   "),
  "no-space-after-star": clean.replace("* @", "*@"),
  "full-stop": clean.replace("{@link filled}", "filled."),
  "next-line": clean.replace(" {@link", "\n *   {@link"),
  "lint-comment": clean.replace("*/\n", "*/\n// eslint-disable-next-line\n/* c8 ignore next */\n"),
  "one-line": clean.replace(/\/\*\*[^]*?\*\/\n/, "/**@validatedBy filled*/"),
  "many-stars": clean.replace(/\/\*\*[^]*?\*\/\n/, "/*** @validatedBy filled ***/"),
  "stray-backtick": clean.replace("Holds water.", "Holds `water."),
  "open-fence": clean.replace("Holds water.", "```"),
  "after-example": clean.replace("Holds water.", "@example\n * new Tank();"),
  "a folder/with spaces": clean,
};
