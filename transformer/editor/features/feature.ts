import type ts from "typescript";
import type { Workspace } from "../workspace.js";

/** Gives the methods of the language service that it answers in place of tsserver. */
export type Feature = (workspace: Workspace) => Partial<ts.LanguageService>;
