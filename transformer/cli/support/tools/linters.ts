import { type Tool, advice } from "./tool.js";

export const linters: Tool[] = [
  {
    name: "ESLint",
    sign: /^eslint(\.config\.\w+)?$/,
    advise: () =>
      advice(
        "In the ESLint config:",
        '  import validatedBy from "validated-by/eslint";',
        "  export default [...yourConfigs, validatedBy.configs.recommended];",
      ),
  },
  {
    name: "oxlint",
    sign: /^(oxlint(\.config\.\w+)?|\.oxlintrc\.jsonc?)$/,
    advise: () =>
      advice(
        "In the oxlint config:",
        '  "jsPlugins": [{ "name": "validated-by", "specifier": "validated-by/eslint" }],',
        '  "rules": { "validated-by/valid-tags": "error" }',
      ),
  },
];
