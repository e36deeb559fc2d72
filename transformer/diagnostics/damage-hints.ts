/** Added to the help for a tag that another tool seems to have rewritten. */
export const damageHints = {
  escaped: "If ESLint escaped this tag, turn off its rule jsdoc/text-escaping: see docs/other-tools.md.",
  reworded:
    "If @homer0/prettier-plugin-jsdoc rewrote this tag, turn off its jsdocEnsureDescriptionsAreSentences and its wrapping: see docs/other-tools.md.",
};
