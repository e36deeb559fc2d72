export const tagProblems = {};
