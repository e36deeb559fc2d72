// What `explore` needs to know of the project. Every path in it is a real one, with no symbolic link.
import type { Options } from "../../options/options.js";

export interface Workspace {
  /** The tsconfig that applies to a file. */
  configOf(file: string): string | undefined;
  /** The options with which to add checks to a file, if it is to have any. */
  optionsFor(file: string): Options | undefined;
  /** A tsconfig's own compilation, followed by those of the projects that it refers to. */
  compilationsOf(config: string): Compilation[];
}

/** What one tsconfig says, with all that it extends. */
export interface Compilation {
  config: string;
  files: Set<string>;
  /** `baseUrl`, `rootDir`, `outDir` and the targets in `paths` are absolute. */
  options: { baseUrl?: string; rootDir?: string; outDir?: string; paths?: Record<string, string[]> };
}
