// What is checked and why, as plain data. Nodes belong to the tree of the original file.
import type { NewExpression } from "oxc-parser";
import type { Slot } from "../../runtime/base/protocol.js";
import type { Kind } from "../../runtime/base/types.js";
import type { Binding } from "../source/scope.js";
import type { ClassNode, FunctionNode, Node, Range } from "../source/tree.js";
import type { Expression } from "../tags/expression.js";
import type { MemberName } from "../tags/member-list.js";

export interface Plan {
  classes: ClassPlan[];
  /** Functions that are not members of a class. */
  functions: FunctionPlan[];
}

export interface ClassPlan {
  node: ClassNode;
  /** Its own name, or the one that the language infers. It may be empty. */
  name: string;
  /** It has tags of its own, as against extending a class of this file that has. */
  tagged: boolean;
  /** It has invariants or may inherit some, so its methods and constructor take part in checking them. */
  full: boolean;
  /** Its methods tell the runtime of each call, even if it is not `full`. */
  countsCalls: boolean;
  /** On the class and on its fields, in the order in which they run. */
  invariants: RulePlan[];
  /** The constructor is among them only if it is written out. */
  members: Member[];
  /** Rules in brackets for members that it inherits and does not override. */
  inherited: { name: string; range: Range; rule: RulePlan }[];
  /** The members of its untagged ancestors in this file that must not be checked. */
  hidden: Member[];
  /**
   * The names in `@unvalidated […]` that the class does not declare, each with `SKIP_ENTRY`, `SKIP_EXIT` or both. They
   * are inherited members, or `"constructor"` where none is written out.
   */
  exempt: { name: string; range: Range; skips: number }[];
  /** Every name that its tags have in brackets. */
  listed: MemberName[];
  /** The fields that something else sets after `new`: its own, and those of its untagged ancestors in this file. */
  filledLater: { node: Node; key: string | undefined }[];
  /** Only a `full` class has any. They are in the order of the source. */
  callbacks: Callback[];
  /** Only a `full` class has any. */
  readers: Reader[];
  /** The factories among its static blocks and the initialisers of its static fields, each with its name in reports. */
  staticFactories: { name: string; factory: Factory }[];
}

/** A getter or an arrow function that may compute a derived value, which a check must not read from inside it. */
export interface Reader {
  body: FunctionNode;
  /** Whether a condition of the class plainly reads that value. See the protocol for `null`. */
  isRead: boolean | null;
}

/** Code that goes on building an object after `new`. The object is checked when the code ends. */
export interface Factory {
  /** The code itself, and then each function in it that has such a `new`. */
  scopes: FactoryScope[];
  /** It has `@revalidates result`, as against being a static member. */
  tagged: boolean;
  /** It is `@unvalidated`, so its end checks nothing. */
  skipsExit: boolean;
  /** Its code has a choice of ways, so it may give an object up. */
  branches: boolean;
}

export interface FactoryScope {
  /** A function, a static block, or a field's initialiser. */
  node: Node;
  /** The `new` expressions in its own code. */
  sites: NewExpression[];
}

/**
 * A getter or an arrow function that is its class's own work: it calls a public member and also works on the state. Its
 * calls are nested, and the object is checked when it ends.
 */
export interface Callback {
  body: FunctionNode;
  /** The name of the getter, or of the member in which the arrow function is written. */
  member: string;
  getter: boolean;
  /** It is a private getter, or the exit of its member is exempt. Its calls are nested, and nothing is checked. */
  skipsExit: boolean;
  /** In the second case, that member's exemption. */
  exemption?: number | undefined;
  /** It may run before `super()` has returned, when reading `this` throws. */
  beforeSuper: boolean;
}

/** Something that can be called and may carry rules. */
export interface Callable {
  /** As reports and `list` show it. */
  name: string;
  /** The function with the body. An abstract method and an `accessor` have none. */
  body: FunctionNode | undefined;
  /** The rules for its calls, in order. */
  rules: RulePlan[];
  /**
   * The objects that `@revalidates` names. Each is a name or a path, resolved as a condition that sees the parameters
   * of `body`, which is neither async nor a generator.
   */
  revalidates?: { targets: Check[]; skipsEntry: boolean };
  factory?: Factory | undefined;
}

export interface FunctionPlan extends Callable {
  body: FunctionNode;
  /** The statement before which its rules are declared. */
  host: Node;
}

export interface Member extends Callable {
  /** The method or field, or the assignment of a function to a property of `this`. */
  node: Node;
  kind: "constructor" | "method" | "getter" | "setter" | "accessor" | "function field";
  /** Its key, unless that is computed. A private name keeps its `#`. */
  key: string | undefined;
  slot: Slot;
  static: boolean;
  /** It is `private` or `protected`, or its name starts with `#` or `_`. */
  internal: boolean;
  /**
   * The bits that `@unvalidated` gives it or a member that it overrides, even for sides that would not be checked
   * anyway. A member that disposes of the object has such bits too.
   */
  exemption?: number;
  /** `SKIP_ENTRY` and `SKIP_EXIT`. It is `undefined` when calls inside the member do not even count as nested. */
  skips: number | undefined;
  /** Why its invariants are not checked on one side or on both, such as `"private"`. */
  why: string | undefined;
  /** Set if `skips` comes from `private` or `protected`, or from `@unvalidated`, and not from its name or an option. */
  skipsFrom?: "modifier" | "tag";
  /** It may override a member that has call rules, and runs them in its own body, where a wrapper would not do. */
  inherits?: boolean;
}

/** One validator or condition at one place. A tag for several members gives several rules that share one `check`. */
export interface RulePlan {
  kind: Kind;
  check: Check;
  /** The signature that the tag sits on, whose parameters the rule speaks of. */
  signature?: FunctionNode;
  /** The position of the parameter that it guards. */
  parameter?: number;
  /** The field that it guards: its declaration, an assignment to it, or a parameter property. */
  field?: { node: Node; key: string | undefined };
  /** It is skipped when its parameter or field is `undefined`. */
  optional?: boolean;
  /** Its field is set after `new`, so it is skipped while that is `undefined`, except by `validate(object)`. */
  filledLater?: boolean;
  /**
   * It is `min`, `max` or `decimals`, and is skipped for `null` and `undefined`, since the declared type of its subject
   * names one. On a function, the subject is the first argument.
   */
  nullable?: boolean;
}

/** An expression from a tag, with its names resolved. */
export interface Check {
  /** The place of `@name`. */
  tag: Range;
  expression: Expression;
  note: string | undefined;
  /**
   * - `name`: a name or a path, read at each check
   * - `own`: a path from `this`
   * - `made`: anything else, evaluated once
   */
  form: "name" | "own" | "made" | "condition";
  references: Reference[];
  /** The calls of `old`, in a postcondition. */
  olds: Node[];
  /** The private names that it reads on `this`. */
  brands: string[];
  /** It is a condition with no dash before its prose, so a problem with it is at most a warning. */
  tentative?: true;
  /** For the form `own`: the method of this class that it names. */
  method?: FunctionNode;
}

/** A place where an expression reaches outside itself. `node` is in the expression's own tree. */
export type Reference = { node: Node } & (
  | { to: "this" | "result" | "global" }
  | { to: "parameter" | "built-in"; name: string }
  | { to: "binding"; name: string; binding: Binding }
  /** `import("./checks.js").name`. With no name, it is the whole module. */
  | { to: "module"; specifier: string; name: string | undefined }
);
