import { error } from "./entry.js";

export const compilerProblems = {
  notAProgramTransformer: error("VB3001", () => [
    'The validated-by entry in "plugins" lacks "transformProgram", so it cannot add checks.',
    'Write it as { "transform": "validated-by/transformer", "transformProgram": true }',
  ]),
};
