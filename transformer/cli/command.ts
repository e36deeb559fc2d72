/** A flag, in the form that `parseArgs` of node:util takes, with its line of help. */
export interface Flag {
  type: "string" | "boolean";
  short?: string;
  /** What the help shows for the value of a string flag, such as `FILE`. */
  value?: string;
  description: string;
}

/** `-p`, which every command that reads a tsconfig takes. */
export const PROJECT_FLAG: Flag = {
  type: "string",
  short: "p",
  value: "TSCONFIG",
  description: "The tsconfig file, or its folder",
};

export type Values = Record<string, string | boolean | undefined>;

/** One subcommand. A `DiagnosticError` thrown by `run` is printed, and ends the process with `errorStatus`. */
export interface Command {
  summary: string;
  /** The whole command line, such as `validated-by verify DIR...`. */
  usage: string;
  options: Record<string, Flag>;
  /** Whether it takes arguments that are not flags. */
  positionals?: boolean;
  /** What the help says below the options. */
  notes?: string;
  /** 1 by default. */
  errorStatus?: number;
  /** Gives the exit status. */
  run(values: Values, positionals: string[]): number | Promise<number>;
}
