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
  function parameters<Given extends any[]>(callee: (...given: Given) => any): Given;
  function result<T>(callee: (...given: any) => T): T;
  function result(callee: any): any;
  function awaited<T>(value: T | PromiseLike<T>): T;
  function awaited(value: any): any;

  function validator<This, const Given extends any[]>(self: This, ...given: Given): Validator<This, Given>;
  function loose<This, const Given extends any[]>(self: This, ...given: Given): Loose<This, Given>;
  function like<This, Given extends any[]>(self: This, callee: (...given: Given) => any): Loose<This, Given>;
  function like(self: any, callee: any): any;

  interface Sound { sync: true; verdict: true }
  function kind(validator: Schema): Sound;
  function kind(validator: (...given: never[]) => never): Sound;
  function kind(validator: (...given: never[]) => { then: Function }): { verdict: true };
  function kind(validator: (...given: never[]) => (...given: never[]) => any): { sync: true };
  function kind(validator: any): Sound;

  function base(constructor: { $checked: any }): {};
  function base(constructor: any): { unchecked: true };

  interface OfNumber { (value: number): boolean; (value: bigint): boolean }
  function keys(...names: (string | number)[]): (subject: any) => boolean;
  function required(...names: (string | number)[]): (subject: any) => boolean;
  function min(limit: number | bigint): OfNumber;
  function max(limit: number | bigint): OfNumber;
  function decimals(places: number): (value: number) => boolean;
}
`;
