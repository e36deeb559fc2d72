// What is known of a subject before it runs. Shapes may refer to each other in circles.
import type { Code } from "../program.js";

/** A type, reduced to what it takes to make a value of it. `name` is the one that a maker would have. */
export type Shape = { name?: string } & (
  | { kind: "number" | "string" | "boolean" | "bigint" | "symbol" }
  /** The type says nothing, so values are guessed. */
  | { kind: "any" }
  /** One of these expressions: a literal, a member of an enum, or a built-in object such as a date. */
  | { kind: "choice"; values: Code[] }
  | { kind: "template"; texts: readonly string[]; parts: Shape[] }
  | { kind: "union"; options: Shape[] }
  | { kind: "list"; form: "array" | "set" | "generator" | "async generator"; item: Shape }
  | { kind: "promise"; item: Shape }
  | { kind: "map"; key: Shape; item: Shape }
  | { kind: "tuple"; items: Slot[] }
  | { kind: "object"; fields: Slot[]; index?: { key: Shape; item: Shape } }
  /** `pair` says that it takes two values of one type, as a comparator does. */
  | { kind: "function"; parameters: Slot[]; returns: Shape; pair: boolean }
  | Made
);

/** A type whose values only the user's code can make, such as a class. With no makers, it cannot be made. */
export interface Made {
  kind: "made";
  name: string;
  /** Its constructors and factories, and its members, as indexes into the subject's `callables`. */
  makers: number[];
  members: number[];
  /** The subject makes its own, so one from outside is passed only where the type allows nothing else. */
  internal?: boolean;
  /** It is linked to others of its kind, as the node of a list is, so only the subject's own will do. */
  linked?: boolean;
}

/** A parameter, a field or an item of a tuple. */
export interface Slot {
  name: string;
  shape: Shape;
  optional: boolean;
  /** The shape is that of one item. */
  rest?: boolean;
  /** The type's name as written, which for an alias of a primitive is the only trace of it. */
  typeName?: string;
  /** The literals in the rules that guard it. */
  literals?: Literals;
  /** For a shape of `any`: what the code's use of it suggests. */
  guess?: Shape;
}

export interface Literals {
  numbers: number[];
  strings: string[];
}

/** A name that a module exports. `exported` is empty for the whole of `module.exports`. */
export interface Export {
  file: string;
  exported: string;
  local: string;
}

/** One signature of something that a step can call. */
export interface Callable {
  form: "new" | "function" | "static" | "method" | "get" | "set";
  /** `"constructor"` for a constructor, and as in `[Symbol.iterator]` for a symbol. */
  name: string;
  /** The class or function, as an index into the subject's `exports`. A member of an instance has none. */
  holder?: number;
  parameters: Slot[];
  /** The parts of its result that later calls could take. */
  offers: Offer[];
  /** It is the subject's, as against a means of making an argument. */
  own: boolean;
  /** The shape that it makes, if it is a constructor or a factory. */
  makes?: Made;
  /** Its only parameter holds the fields that a framework would set after `new`. */
  fills?: boolean;
  /** As TypeScript needs them, such as `<number>`. */
  typeArguments?: string;
  hasPostcondition?: boolean;
  /** Its source, or that of a member which it calls, changes what the invariants read. */
  seemsToWrite?: boolean;
  /** What its source says of it. A call that never returns can show neither. */
  isAsync?: boolean;
  isGenerator?: boolean;
}

export interface Offer {
  path: (string | number)[];
  shape: Shape;
  /** For each part of the path and for its end, whether the type allows `null` or `undefined` there. */
  nullable: boolean[];
}

/** A class or a function to explore. */
export interface Subject {
  name: string;
  file: string;
  /** The class and its ancestors, nearest first. */
  lineage: string[];
  /** The class's instances. A function has none. */
  instance?: Made;
  /** Indexes into `callables` of what needs no instance: the function, or static members. */
  standalone: number[];
  callables: Callable[];
  exports: Export[];
  /** The other classes of its module, which are worth trying for `any`. */
  neighbours: Made[];
  literals: Literals;
  hasInvariants: boolean;
  /** It is set if an ancestor has no types. `hidden` holds the names that the subject's own source makes private. */
  untypedParent: { hasNoConstructor: boolean; hidden: string[] } | undefined;
  /** Its source has promises, so a call may leave work for later. */
  isAsync: boolean;
  /**
   * For each member: its file and class, all the members that it `calls`, however indirectly, and the
   * `writers` among those and itself, which change what the invariants read.
   */
  members: Map<string, { declaredIn: string; calls: string[]; writers: string[] }>;
}

/** A subject that cannot be explored, with the cause and the way round. */
export interface Skipped {
  name: string;
  file: string;
  lineage: string[];
  skipped: string;
}
