import type { Survey } from "../survey.js";
import { type Advice, type Tool, advice } from "./tool.js";

function eslint({ files, manifest }: Survey): Advice {
  const has = (name: RegExp): boolean => files.some((file) => name.test(file));
  if (has(/^eslint\.config\./) || !(has(/^\.eslintrc\b/) || manifest.eslintConfig))
    return advice(
      "In the ESLint config:",
      '  import validatedBy from "validated-by/eslint";',
      "  export default [...yourConfigs, validatedBy.configs.recommended];",
    );
  return advice(
    "An .eslintrc loads a plugin only by the name of a whole package. Make one:",
    "  mkdir eslint-plugin-validated-by",
    `  echo '{ "name": "eslint-plugin-validated-by" }' > eslint-plugin-validated-by/package.json`,
    `  echo 'module.exports = require("validated-by/eslint");' > eslint-plugin-validated-by/index.js`,
    "  npm install --save-dev ./eslint-plugin-validated-by",
    "Then, in the .eslintrc:",
    '  "plugins": ["validated-by"],',
    '  "rules": { "validated-by/valid-tags": "error", "validated-by/uses-names": "error" }',
  );
}

export const linters: Tool[] = [
  { name: "ESLint", sign: /^(eslint(\.config\.\w+)?|\.eslintrc(\.\w+)?)$/, advise: eslint },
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
