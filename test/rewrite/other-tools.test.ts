// Files as other tools leave them. The matrix runs the tools themselves, in tests that CI leaves out.
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { analyse } from "../../transformer/pipeline/analyse.ts";
import { createRewriter } from "../../transformer/hosts/common/rewriter.ts";
import { astroWarnings } from "../../transformer/hosts/common/unserved.ts";
import { unservedTags } from "../../transformer/hosts/vite/frameworks.ts";
import { outcome } from "../support/load.ts";
import { createProject } from "../support/project.ts";

const withTag = (tag: string) =>
  analyse(
    `import { between, check, rules, LOW, HIGH, Graph } from "./rules.js";
    const positive = (n) => n > 0, inRange = (n) => (n ? n > 0 && n < 9 : false), instanceOf = (type) => (value) => value instanceof type;
    /** ${tag} */
    export function take(amount, other) {}`,
    "a.ts",
  );

test.each([
  ["{@link between} (LOW, HIGH)", "between(LOW, HIGH)"],
  ["{@link between}\n * (LOW, Number.MAX_VALUE) - words", "between(LOW, Number.MAX_VALUE)"],
  ["{@link between} <number>(LOW, Infinity)", "between<number>(LOW, Infinity)"],
  ["{@link rules} .small", "rules.small"],
  ['{@link rules} ["small"]', 'rules["small"]'],
  ["{@link rules.each} ((n) => n > LOW)", "rules.each((n) => n > LOW)"],
  ["{@link instanceOf} (Date)", "instanceOf(Date)"],
  ["{@link min} (LOW)", "min(LOW)"],
  ["{@link positive} (LOW)", "positive"],
  ["{@link inRange} (LOW, HIGH)", "inRange"],
  ["check (LOW, HIGH)", "check"],
  ["`check` (LOW, HIGH)", "check"],
  ["{@link check}. Small ones pass", "check"],
  ...[
    "(ascending)",
    "(see below)",
    "(amount)",
    "(Graph)",
    "(LOW)",
    "(JSON)",
    "(LOW < HIGH)",
    "(name, length)",
    "(this)",
    "(see",
    "[1]",
  ].map((prose) => [`{@link check} ${prose}`, "check"]),
])("@validatedBy %s names %s", (text, validator) => {
  const { plan, diagnostics } = withTag(`@validatedBy ${text}`);
  expect(diagnostics).toEqual([]);
  expect(plan.functions[0].rules.map(({ check }) => check.expression.text)).toEqual([validator]);
});

test.each([
  ["@pre `amount > 0 &amp;& other`", /`amount > 0 && other`.*text-escaping/],
  ["@pre `amount &lt;5`", /`amount <5`.*text-escaping/],
  ["@validatedBy check,  Positive.", /"positive".*@homer0/],
  ["@revalidates {@link other} .owner,  This.owner.", /@homer0/],
  ['@pre `other !== "a\n * b"`', /@homer0/],
  ["@validatedBy postive", /^Did you mean "positive"\?$/],
])("the help for %s names the tool that may have written it", (tag, help) => {
  expect(withTag(tag).diagnostics).toMatchObject([{ help: expect.stringMatching(help) }]);
});

const HELPERS = "function stryNS_a() {} stryNS_a(); function stryCov_a() {} function stryMutAct_a() {}";
const switched = (arrow: string) => `stryMutAct_a("0") ? () => undefined : (stryCov_a("0"), ${arrow})`;

test.each([
  [
    `/** @invariant \`this.n < 5\` */${HELPERS}\nclass A { n = 0; add = ${switched("(k) => this.n += k")}; }\nnew A().add(9)`,
    "A.add() broke",
  ],
  [
    `${HELPERS}\n/** @pre \`n > 0\` */ const f = ${switched("(() => { const f = (n) => n; return f; })()")};\nf(0)`,
    "f() broke",
  ],
  [`${HELPERS}\nconst o = { /** @pre \`n > 0\` */ g: ${switched("(n) => n")} };\no.g(0)`, "g() broke"],
])("sees through Stryker's edits in %s", async (source, message) => {
  expect(await outcome(source)).toContain(message);
});

test("an .astro file's tags are warned of in its code, and not in its text", () => {
  const tag = "/** @pre `n > 0` */";
  const page = `---\n/** @pre it rains */\n${tag}\nreturn;\n---\n<pre>${tag}</pre>\n<script>${tag}</script>`;
  expect(astroWarnings(page, "a.astro").map(({ line, column }) => `${line}:${column}`)).toEqual(["3:5", "7:13"]);
});

test.each([
  ["nuxt:config", "server/a.ts:1:5 VB4014 shared/c.ts:1:5 VB4014"],
  ["@analogjs/vite-plugin-angular", "app/b.ts:1:5 VB4015 server/a.ts:1:5 VB4015 shared/c.ts:1:5 VB4015"],
  ["@analogjs/vite-plugin-angular-fast-compile", ""],
])("beside the Vite plugin %s, the tags that it keeps from us are warned of", (name, expected) => {
  vi.stubEnv("VITEST", "");
  onTestFinished(() => void vi.unstubAllEnvs());
  const code = "/** @pre `n > 0` */ export const f = (n) => n;";
  const { folder } = createProject({
    "server/a.ts": code,
    "app/b.ts": code,
    "shared/c.ts": code,
    "server/excluded.ts": code,
  });
  const warnings = unservedTags([{ name }], folder, createRewriter({ exclude: "**/excluded.ts" }, folder));
  const shown = warnings.map(
    ({ file, line, column, code }) => `${path.relative(folder, file)}:${line}:${column} ${code}`,
  );
  expect(shown.join(" ")).toBe(expected);
});
