// The source of each contender in each scenario. `CLASS` and `VALID` get a number, so that each class has its own.

const VALID = "function VALID(subject) { return subject.n >= 0; }";
const ALSO = "function VALID_too(subject) { return subject.n < 1e6; }";

/** A method with the checks that one would write by hand: on the outermost call only, and on a throw too. */
const byHand = (head, body, check = "VALID(this)") => `${head} {
  if (this.#depth === 0 && !${check}) throw new Error("invalid");
  this.#depth++;
  try { ${body} } finally { if (--this.#depth === 0 && !${check}) throw new Error("invalid"); }
}`;

/** The same members for every contender, each with its way to get the invariant. */
function withInvariant(members, use, { awaits = false } = {}) {
  const plain = members.map(([head, body]) => `${head} { ${body} }`).join("\n");
  return {
    use,
    awaits,
    none: `class CLASS { n = 0; ${plain} }`,
    hand: `${VALID} class CLASS { #depth = 0; n = 0; ${members.map(([head, body]) => byHand(head, body)).join("\n")} }`,
    ours: `${VALID} /** @validatedBy VALID */ class CLASS { n = 0; ${plain} }`,
    wrappers: `${VALID} const CLASS = wrapped(VALID, class { n = 0; ${plain} });`,
    // It allows only fields that start with an underscore.
    // It does not check the end of an async method.
    contracts:
      !awaits &&
      `${VALID} @invariant(VALID) class CLASS extends Contracted { n = 0; ${plain} }`.replace(
        /(?<=\.)n\b|\bn(?= = 0;)/g,
        "_n",
      ),
  };
}

/** A class and its subclass, each with an invariant and a method. */
function subclass(use) {
  return {
    use,
    none: "class CLASS_base { n = 0; put(n) { return (this.n = n); } } class CLASS extends CLASS_base { own(n) { return (this.n = n); } }",
    hand: `${VALID} ${ALSO}
      class CLASS_base { depth = 0; n = 0; valid() { return VALID(this); } ${byHand("put(n)", "return (this.n = n);", "this.valid()")} }
      class CLASS extends CLASS_base { valid() { return super.valid() && VALID_too(this); } ${byHand("own(n)", "return (this.n = n);", "this.valid()")} }`.replaceAll(
      "#depth",
      "depth",
    ),
    ours: `${VALID} ${ALSO}
      /** @validatedBy VALID */ class CLASS_base { n = 0; put(n) { return (this.n = n); } }
      /** @validatedBy VALID_too */ class CLASS extends CLASS_base { own(n) { return (this.n = n); } }`,
    wrappers: `${VALID} ${ALSO} const CLASS_base = wrapped(VALID, class { n = 0; put(n) { return (this.n = n); } });
      const CLASS = wrapped(VALID_too, class extends CLASS_base { own(n) { return (this.n = n); } });`,
    contracts:
      `${VALID} ${ALSO} @invariant(VALID) class CLASS_base extends Contracted { n = 0; put(n) { return (this.n = n); } }
      @invariant(VALID_too) class CLASS extends CLASS_base { own(n) { return (this.n = n); } }`.replace(
        /(?<=\.)n\b|\bn(?= = 0;)/g,
        "_n",
      ),
  };
}

const put = ["put(n)", "this.n = n; return n;"];
const method = withInvariant([put], "object.put(value)");
/** The method again, with a change to our source, and the same or another to those of the others that can take one. */
const variant = (ours, others = ours) => ({
  ...method,
  ours: ours(method.ours),
  hand: others(method.hand),
  wrappers: others(method.wrappers),
  contracts: undefined,
});
/** The method again, with another source of ours, and without the two decorators. */
const againstHand = (ours) => ({ ...method, ours, wrappers: undefined, contracts: undefined });

/** A class that meets an interface, with the same checks by hand. `tags` are those of its method. */
function throughInterface(tags, before = "", after = "") {
  const body = `${before} const result = (this.n = n); ${after} return result;`;
  return {
    ...againstHand(`/** @invariant \`this.n >= 0\` */ interface CLASS_type { n: number; /** ${tags} */ put(n: number): number }
      class CLASS implements CLASS_type { n = 0; put(n) { return (this.n = n); } }`),
    hand: `${VALID} class CLASS { #depth = 0; n = 0; ${byHand("put(n)", body)} }`,
    isTyped: true,
  };
}

export const scenarios = {
  method,
  "method, imported validator": variant((source) => source.replace(VALID, 'import { VALID } from "./rules.js";')),
  "method, validator that takes the call": variant(
    (source) => source.replace("(subject) { return", '(subject, call) { return call.when !== "never" &&'),
    (source) => source,
  ),
  "method, @invariant": variant(
    (source) => source.replace("@validatedBy VALID", "@invariant `this.n >= 0`"),
    (source) => source,
  ),
  "nested call": withInvariant([put, ["twice(n)", "this.put(0); return this.put(n);"]], "object.twice(value)"),
  "subclass method": subclass("object.own(value)"),
  "inherited method": subclass("object.put(value)"),
  "inherited method of an untagged class": againstHand(
    `${VALID} class CLASS_base { n = 0; put(n) { this.n = n; return n; } } /** @validatedBy VALID */ class CLASS extends CLASS_base {}`,
  ),
  // Such a method has a `prototype`, as those of Node's EventEmitter do.
  "inherited method of an untagged ES5 class": againstHand(
    `${VALID} function CLASS_base() {} CLASS_base.prototype.put = function (n) { this.n = n; return n; };
      /** @validatedBy VALID */ class CLASS extends CLASS_base { n = 0; }`,
  ),
  // Code in a string is not rewritten, like that in another file.
  "method of an adopted subclass": againstHand(`${VALID} /** @validatedBy VALID */ class CLASS_base { n = 0; }
      const CLASS = Function("Base", "return class CLASS extends Base { put(n) { this.n = n; return n; } }")(CLASS_base);`),
  "method, interface with an invariant": throughInterface(""),
  "method, interface with @pre and @post too": throughInterface(
    "@pre `n < 1e6` @post `result === n && this.n === n`",
    'if (!(n < 1e6)) throw new Error("invalid");',
    'if (!(result === n && this.n === n)) throw new Error("invalid");',
  ),
  "method, @postThrow": againstHand(method.ours.replace("put(n)", "/** @postThrow `this.n === old(this.n)` */ put(n)")),
  constructor: {
    // The object is kept, or the engine would not make it at all.
    use: "(kept[value & 63] = NEW(value), 0)",
    none: "class CLASS { n = 0; constructor(n = 0) { this.n = n; } }",
    hand: `${VALID} class CLASS { #depth = 1; n = 0;
      constructor(n = 0) { this.n = n; if (--this.#depth === 0 && !VALID(this)) throw new Error("invalid"); } }`,
    ours: `${VALID} /** @validatedBy VALID */ class CLASS { n = 0; constructor(n = 0) { this.n = n; } }`,
    wrappers: `${VALID} const CLASS = wrapped(VALID, class { n = 0; constructor(n = 0) { this.n = n; } });`,
    contracts: `${VALID.replace(".n", "._n")} @invariant(VALID) class CLASS extends Contracted { _n = 0; constructor(n = 0) { super(); this._n = n; } }`,
  },
  "async method": withInvariant([["async put(n)", "await null; this.n = n; return n;"]], "await object.put(value)", {
    awaits: true,
  }),
  "argument check": {
    use: "object.put(value)",
    none: "class CLASS { n = 0; put(n) { return (this.n = n); } }",
    hand: `function VALID(n) { return n >= 0; } class CLASS { n = 0; put(n) { if (!VALID(n)) throw new Error("invalid"); return (this.n = n); } }`,
    ours: "function VALID(n) { return n >= 0; } class CLASS { n = 0; /** @validatedBy VALID */ put(n) { return (this.n = n); } }",
    contracts:
      "class CLASS extends Contracted { _n = 0; @demands((_, args) => [args].flat()[0] >= 0) put(n) { return (this._n = n); } }",
  },
  "@pre": {
    use: "CLASS.put(value)",
    none: "function CLASS_put(n) { return n + 1; } class CLASS { static put = CLASS_put; }",
    hand: `function CLASS_put(n) { if (!(n >= 0)) throw new Error("invalid"); return n + 1; } class CLASS { static put = CLASS_put; }`,
    ours: "/** @pre `n >= 0` */ function CLASS_put(n) { return n + 1; } class CLASS { static put = CLASS_put; }",
  },
  "@pre and @post": {
    use: "object.add(value)",
    none: "class CLASS { n = 0; add(n) { return (this.n ^= n); } }",
    hand: `class CLASS { n = 0; add(n) { if (!(n >= 0)) throw new Error("invalid"); const old = this.n; const result = (this.n ^= n);
      if (result !== (old ^ n)) throw new Error("invalid"); return result; } }`,
    ours: "class CLASS { n = 0; /** @pre `n >= 0` @post `result === (old(this.n) ^ n)` */ add(n) { return (this.n ^= n); } }",
    contracts: `class CLASS extends Contracted { _n = 0; get n() { return this._n; }
      @demands((_, args) => [args].flat()[0] >= 0) @ensures((self, [n], old) => self.n === (old.n ^ n)) add(n) { return (this._n ^= n); } }`,
  },
};

export const preludes = {
  contracts: 'import { Contracted, demands, ensures, invariant } from "@final-hill/decorator-contracts";',
  // A class decorator of the usual kind: wrappers on the prototype, and the depth of each object in a WeakMap.
  wrappers: `const depths = new WeakMap();
    function wrapped(valid, Type) {
      const inherited = Type.valid ?? (() => true);
      const check = (self) => { if (!self.constructor.valid(self)) throw new Error("invalid"); };
      for (const name of Object.getOwnPropertyNames(Type.prototype).filter((key) => key !== "constructor")) {
        const original = Type.prototype[name];
        const awaits = original.constructor !== Function;
        Type.prototype[name] = function (...args) {
          const state = depths.get(this);
          if (state.depth++ === 0) check(this);
          const leave = () => { if (--state.depth === 0) check(this); };
          if (awaits) return original.apply(this, args).finally(leave);
          try { return original.apply(this, args); } finally { leave(); }
        };
      }
      return class Checked extends Type {
        static valid = (self) => inherited(self) && valid(self);
        constructor(...args) { super(...args); depths.set(this, { depth: 0 }); if (new.target === Checked) check(this); }
      };
    }`,
};
