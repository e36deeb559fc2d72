import { compilerProblems } from "./compiler-problems.js";
import { exploreProblems } from "./explore-problems.js";
import { hostProblems } from "./host-problems.js";
import { optionProblems } from "./option-problems.js";
import { tagProblems } from "./tag-problems.js";

/** Every message of the build side. A code never changes its meaning and is never used again. */
export const catalogue = {
  ...tagProblems,
  ...optionProblems,
  ...compilerProblems,
  ...hostProblems,
  ...exploreProblems,
};

type Catalogue = typeof catalogue;

/** A problem's name, followed by the details that its message needs. */
export type Problem = { [Name in keyof Catalogue]: [Name, ...Parameters<Catalogue[Name]["text"]>] }[keyof Catalogue];
