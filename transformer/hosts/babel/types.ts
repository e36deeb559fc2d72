// The part of Babel's API that is used here, which 7 and 8 share.
import type { SourceMap } from "../../rewrite.js";

export interface Position {
  line: number;
  column: number;
  index?: number;
}

export interface Node {
  type: string;
  start?: number | null;
  end?: number | null;
  leadingComments?: Comment[] | null | undefined;
  trailingComments?: Comment[] | null | undefined;
  loc?: { start: Position; end: Position; identifierName?: string | undefined } | null;
}

export interface Comment extends Node {
  value: string;
}

export interface Tree extends Node {
  program: Node & { sourceType: string };
  comments?: Comment[] | null;
}

export interface Caller {
  name?: string;
  supportsStaticESM?: boolean;
}

export interface File {
  /** A caller that gives a tree need not give its text. */
  code: string | undefined;
  ast: Tree;
  scope: { crawl(): void };
  opts: {
    filename?: string | undefined;
    root: string;
    caller?: Caller | undefined;
    inputSourceMap?: unknown;
    parserOpts: { plugins?: (string | [string, object])[] };
  };
}

export interface Babel {
  env(): string;
  caller<Value>(read: (caller: Caller | undefined) => Value): Value;
  cache: { using<Value>(read: () => Value): Value };
  parseSync(code: string, options: object): Tree;
  transformFromAstSync(tree: Tree, code: string | undefined, options: object): { code: string; map: SourceMap };
  types: Record<
    | "arrowFunctionExpression"
    | "blockStatement"
    | "callExpression"
    | "classPrivateProperty"
    | "identifier"
    | "privateName",
    (...parts: unknown[]) => Node
  > & {
    VISITOR_KEYS: Record<string, string[]>;
    addComment(node: Node, side: "leading", text: string): Node;
    traverseFast(node: Node, visit: (node: Node) => void): void;
  };
}
