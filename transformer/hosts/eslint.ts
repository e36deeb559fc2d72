import type { LintRule } from "../editor/lint/api.js";
import { usesNames } from "../editor/lint/uses-names.js";
import { validTags } from "../editor/lint/valid-tags.js";
import { version } from "../files/version.js";

interface Rules {
  meta: { name: string; version: string };
  rules: Record<"valid-tags" | "uses-names", LintRule>;
}

interface Plugin extends Rules {
  configs: { recommended: { name: string; plugins: Record<string, Rules>; rules: Record<string, "error"> } };
}

/** The plugin for ESLint 9 and 10, and for oxlint. */
const plugin: Plugin = {
  meta: { name: "validated-by", version: version() },
  rules: { "valid-tags": validTags, "uses-names": usesNames },
  configs: {
    recommended: {
      name: "validated-by/recommended",
      plugins: {},
      rules: { "validated-by/valid-tags": "error", "validated-by/uses-names": "error" },
    },
  },
};
// ESLint refuses two plugins of one name, unless they are the same object.
plugin.configs.recommended.plugins["validated-by"] = plugin;

export default plugin;
