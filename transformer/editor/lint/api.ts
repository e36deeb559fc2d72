// What is used of the rule API that ESLint and oxlint share. It is declared here so that this package needs neither.

export interface Position {
  line: number;
  column: number;
}

export interface Variable {
  name: string;
  identifiers: { range: [number, number] }[];
}

export interface Scope {
  block: object;
  variables: Variable[];
}

export interface SourceCode {
  text: string;
  ast: object;
  scopeManager: { scopes: Scope[] } | null;
  /** typescript-eslint has a program here when it lints with types. */
  parserServices?: { program?: { getTypeChecker(): NameResolver } | null } | undefined;
  getLocFromIndex(offset: number): Position;
  getNodeByRangeIndex(offset: number): object | null;
  markVariableAsUsed(name: string, node?: object): boolean;
}

interface NameResolver {
  resolveName(name: string, location: undefined, meaning: number, excludeGlobals: boolean): unknown;
}

export interface Report {
  loc: { start: Position; end: Position };
  messageId: string;
  data: Record<string, string>;
  suggest: { messageId: string; data: Record<string, string>; fix(): { range: [number, number]; text: string } }[];
}

export interface Context {
  filename: string;
  cwd: string;
  sourceCode: SourceCode;
  report(report: Report): void;
}

export interface LintRule {
  meta: {
    type: "problem";
    docs: { description: string };
    schema: [];
    hasSuggestions?: boolean;
    messages?: Record<string, string>;
  };
  /** It is given the linter's own context, whose types differ from one linter and release to the next. */
  create(context: unknown): { Program?(): void };
}
