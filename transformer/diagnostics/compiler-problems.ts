export const compilerProblems = {};
