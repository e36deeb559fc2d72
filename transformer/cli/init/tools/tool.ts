import type { Survey } from "../survey.js";

/** What the user must do for one tool. */
export interface Advice {
  lines: string[];
  /** The tool compiles with a patched TypeScript, so the tsconfig's entry must name the transformer. */
  needsTransformer?: boolean;
  /** There is no route, and the lines say what comes nearest. */
  unsupported?: boolean;
}

export interface Tool {
  name: string;
  /** Matches a dependency, a word of a script, or the name of a config file. */
  sign: RegExp;
  /** For a tool whose sign alone does not show that it meets the sources. */
  applies?(survey: Survey, found: string[]): boolean;
  /** It builds the project, so that `tsc` does so only if a script says so. */
  builds?: boolean;
  /** Tools that it runs inside itself, where their own lines would have no effect. */
  replaces?: string[];
  /** Tools that are often installed only for its sake. They count if a script or a config file shows them too. */
  brings?: string[];
  /** `found` names all the tools in use. */
  advise(survey: Survey, found: string[]): Advice;
}

export const advice = (...lines: string[]): Advice => ({ lines });

export const runs = ({ commands }: Survey, word: string): boolean => commands.some((words) => words.includes(word));

export const uses = (survey: Survey, name: string): boolean => survey.dependencies.includes(name) || runs(survey, name);

export const installTsPatch = ({ hasTsPatch, isPnp }: Survey): string[] => [
  ...(isPnp ? ["Set \"nodeLinker: node-modules\" in .yarnrc.yml, since ts-patch cannot run under Plug'n'Play."] : []),
  ...(hasTsPatch ? [] : ["Install the dev dependency ts-patch@3."]),
];

export const loadsPlugins = ({ typescript }: Survey): boolean => !(Number.parseInt(typescript ?? "") >= 7);
