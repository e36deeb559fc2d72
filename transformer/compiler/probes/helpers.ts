/** Added to the probed program, in the project's folder. It is never written to disk. */
export const HELPERS_FILE = "validated-by.probes.d.ts";

/**
 * What probes call. They are plain JavaScript, so as to serve .js files too, and so every type they need is here.
 * Nothing here may need more than `lib: ["es5"]`, or a conditional type, which stays unresolved in a generic class.
 */
export const HELPERS = `
declare namespace $probe {
  interface Schema { readonly "~standard": { readonly validate: any } }
  type Validator<This, Given extends any[]> = ((this: This, ...given: Given) => any) | Schema;
  /** A method's parameters are compared both ways, so this refuses only a validator that could never pass. */
  type Loose<This, Given extends any[]> = { check(this: This, ...given: Given): any }["check"] | Schema;

  const any: any;
  /** A member with this name adds nothing to its class's type. */
  function key(): any;
  function given<T>(value: T | undefined): T;
  function present<T>(value: T | null | undefined): T;
  function parameters<Given extends any[]>(callee: (...given: Given) => any): Given;
  function result<T>(callee: (...given: never[]) => T): T;
  function result(callee: any): any;
  function awaited<T>(value: T | PromiseLike<T>): T;
  function awaited(value: any): any;

  function validator<This, const Given extends any[]>(self: This, ...given: Given): Validator<This, Given>;
  function loose<This, const Given extends any[]>(self: This, ...given: Given): Loose<This, Given>;
  function like<This, Given extends any[]>(self: This, callee: (...given: Given) => any): Loose<This, Given>;
  function like(self: any, callee: any): any;

  // Each property stands for a mistake that was not made. An \`any\` goes to the last overload, and \`never\` to the first.
  interface Sound { sync: true; verdict: true; fallible: true }
  function kind(validator: Schema): Sound;
  function kind(validator: (...given: never[]) => never): Sound;
  function kind(validator: (...given: never[]) => { then: Function }): Omit<Sound, "sync">;
  function kind(validator: (...given: never[]) => (...given: never[]) => any): Omit<Sound, "verdict">;
  // Without strictNullChecks, the type of a match does not show its null.
  function kind(validator: (...given: never[]) => RegExpMatchArray | RegExpExecArray): Sound;
  function kind(validator: (...given: never[]) => readonly any[]): Omit<Sound, "fallible">;
  function kind(validator: any): Sound;

  interface Test { called: true; settled: true }
  function test(value: never): Test;
  function test(value: (...given: never[]) => any): Omit<Test, "called">;
  function test(value: { then: Function }): Omit<Test, "settled">;
  function test(value: any): Test;
  /** Without strictNullChecks, any variable may be unset whatever its type. Only then is \`maybe\` a number. */
  const maybe: number | null;
  function stored(value: any, maybe: number, other: any): any;
  /** So may the entry of a dictionary, where any other key has a value too. */
  function stored(value: any, maybe: any, other: {}): any;
  function stored<T>(value: T, maybe: any, other: any): T;

  function target(value: null | undefined): { object: true };
  function target(value: string | number | bigint | boolean | symbol | null | undefined): {};
  function target(value: any): { object: true };

  function base(constructor: { $checked: any }): {};
  function base(constructor: any): { unchecked: true };

  /** The type that a name stands for, unless it is also a value's. A name that is none has the type any. */
  function unlessValue(value: {}, type: any): any;
  function unlessValue<T>(value: any, type: T): T;
  /** Optional members count here, and the mark of a tagged type is one. */
  function whole<T>(value: T): { [Key in keyof T]-?: T[Key] };
  function implemented(parent: { $checked: any }, type: any): { untagged: true };
  function implemented(parent: any, type: { $contract: any }): {};
  function implemented(parent: any, type: any): { untagged: true };

  const never: never;
  /** Whether all that the value reaches, private fields included, is as it was on entry. */
  function unchanged(value: unknown): boolean;

  interface OfNumber { (value: number): boolean; (value: bigint): boolean }
  /** Passes if the subject has no other own key, or is undefined. */
  function keys(...names: (string | number)[]): (subject: any) => boolean;
  /** Passes if the subject has these keys, and none is undefined. */
  function required(...names: (string | number)[]): (subject: any) => boolean;
  /** Passes for a number or a bigint that is at least the limit. */
  function min(limit: number | bigint): OfNumber;
  /** Passes for a number or a bigint that is at most the limit. */
  function max(limit: number | bigint): OfNumber;
  /** Passes for a finite number with at most this many digits after the point. */
  function decimals(places: number): (value: number) => boolean;
}
`;
