// What is known of a subject before it runs. Shapes may refer to each other in circles.
import type { Code } from "../program/program.js";

/** A type, reduced to what it takes to make a value of it. `name` is the one that a maker would have. */
export type Shape = { name?: string } & Rules &
  (
    | { kind: "number" | "string" | "boolean" | "bigint" | "symbol" }
    /** Any value will do. `declared` says that the author means that, as with `unknown`. Otherwise the type is missing. */
    | { kind: "any"; declared?: true }
    /** One of these expressions: a literal, a member of an enum, or with `builtIn` an object such as a date. */
    | { kind: "choice"; values: Constant[]; builtIn?: true }
    /** A string of `texts` with `parts` between them, to which `casing` is applied last. A part is a primitive or a template. */
    | { kind: "template"; texts: readonly string[]; parts: Shape[]; casing?: Casing }
    | { kind: "union"; options: Shape[] }
    | { kind: "list"; form: "array" | "set" | "generator" | "async generator"; item: Shape }
    | { kind: "promise"; item: Shape }
    | { kind: "map"; key: Shape; item: Shape }
    | { kind: "tuple"; items: Slot[] }
    | { kind: "object"; fields: Slot[]; index?: { key: Shape; item: Shape } }
    /** `pair` says that it takes two values of one type, as a comparator does. A type `guard` compiles only with a cast. */
    | { kind: "function"; parameters: Slot[]; returns: Shape; pair: boolean; guard?: boolean }
    | Made
  );

interface Rules {
  /** Those that its values must meet, as indexes into the subject's `contracts`. */
  contracts?: number[];
  /** If it is a copy that was made to have those: the original. */
  plain?: Shape;
}

/** `literal` is the value itself, if it is a string or a number. */
export type Constant = Code & { literal?: string | number };

export type Casing = "Uppercase" | "Lowercase" | "Capitalize" | "Uncapitalize";

/** A type whose values should come from the user's code: a class, an interface with methods, or a branded primitive. */
export interface Made extends Rules {
  kind: "made";
  name: string;
  /** Its constructors and factories, or those of its implementations, as indexes into the subject's `callables`. */
  makers: number[];
  /** Its methods, in the same way. */
  members: number[];
  /** For an interface: an object with a function for each method. It is the last resort, and may lead back to this shape. */
  stub?: Shape;
  /** None of its makers gives an object that checks its contract, so a stub takes turns with them. */
  lacksChecks?: boolean;
  /** For an abstract class, the last resort: the index of a callable that has `abstract` set. */
  stubMaker?: number;
  /** Why there is no maker and no stub, as a clause such as "its constructor is not public". */
  cause?: string;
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
  /** Where its type, as written, has contracts. */
  written?: Written | undefined;
  /** The literals in the rules that guard it. */
  literals?: Literals;
  /** The regular expressions that those rules test it with. */
  patterns?: Pattern[];
  /** What else those rules test it with, as indexes into the subject's `schemas`. */
  schemas?: number[];
  /** For a parameter: the names of the makers that are aimed at it, such as `Cart.add.sku`, the nearest class first. */
  aims?: string[];
  /** For a parameter: its type, or a part of that, is missing, so a value may be one that the author never meant. */
  guessed?: boolean;
  /** For a shape of `any`: what the code's use of it suggests. */
  guess?: Shape;
}

export interface Pattern {
  source: string;
  flags: string;
}

/** An expression from a rule, to be evaluated at the top of its file. It may give a schema, a `RegExp`, or neither. */
export interface Schema {
  file: string;
  source: string;
}

/** The rules of one type, or with `answer` those for the result of one of its methods. */
export interface Contract {
  name: string;
  /** The namespace of its module, as an index into the subject's `exports`. */
  module: number;
  /** The name under which that module exports it, if it does. */
  exported: string | undefined;
  /** It has rules that a value can be tested against with no call. */
  testsValues: boolean;
  /** Its rules for the input of calls, each as `member: rule`. */
  inputs: string[];
  /** Its methods that have postconditions. */
  promising: string[];
  hints: Hint[];
  /** `posts` are those of the method's postconditions that read nothing of the call but its result. */
  answer?: { member: string; posts: string[] };
}

/** What a rule seems to ask of the part of a value at `path`. It steers a draw, and the rule itself decides. */
export interface Hint {
  path: string[];
  literals: Literals;
  patterns: Pattern[];
  /** Indexes into the subject's `schemas`. */
  schemas: number[];
  bound?: Bound | undefined;
}

export interface Bound {
  operator: "<" | "<=" | ">" | ">=" | "===";
  limit: number;
}

/**
 * Where contracts stand in a type as it is written. A shape cannot hold that, since to the compiler an alias of `number`
 * is `number`. Each number is an index into the subject's `contracts`.
 */
export interface Written {
  contracts?: number[];
  /** For the members of a union, or of an alias's own type. */
  options?: [shape: Shape, written: Written][];
  key?: Written | undefined;
  item?: Written | undefined;
  /** By the name of a field, or the position in a tuple. */
  parts?: Record<string, Written | undefined>;
  returns?: Written | undefined;
  /** For a method with postconditions on its result. If those read a parameter, a constant result may not do. */
  answer?: { contract: number; readsParameter: boolean };
}

/** A range of a file's text. */
export interface Span {
  file: string;
  start: number;
  end: number;
}

export interface Literals {
  numbers: number[];
  strings: string[];
}

/** A name that a module exports. `exported` is empty for the whole of `module.exports`, and `*` for its namespace. */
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
  /** It is the constructor of an abstract class. An extra first parameter holds the members that a subclass would add. */
  abstract?: boolean;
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
  schemas: Schema[];
  contracts: Contract[];
  /** The tagged types that the class implements, and that its checks leave out for want of a tag. */
  unheld?: string[];
  /** The paths from an instance, through public fields and getters, to objects that its members take. */
  holdings: Offer[];
  /** Where the function is written, or the class and its ancestors in the project. */
  spans: Span[];
  /** The other classes of its module, which are worth trying for `any`. */
  neighbours: Made[];
  literals: Literals;
  /** It is set if an ancestor has no types. `hidden` holds the names that the subject's own source makes private. */
  untypedParent: { hasNoConstructor: boolean; hidden: string[] } | undefined;
  /** Its source has promises, so a call may leave work for later. */
  isAsync: boolean;
  /**
   * For each member: its file and class, all the members that it `calls`, however indirectly, and the
   * `writers` among those and itself, which assign to what the invariants read.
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

/** A constructor or a method of an ancestor that has no types, as it was found once the class was loaded. */
export interface Inherited {
  name: string;
  source: string;
}
