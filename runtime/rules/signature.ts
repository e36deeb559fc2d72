/** What a validator can see besides its first argument. What it cannot see need not be made or passed. */
export interface Signature {
  /** It may read a second argument, which for a class's validator is the `Call`. */
  readsMore: boolean;
  readsThis: boolean;
}

/** Reads a function's source. Where that leaves any doubt the answer is yes, which costs only time. */
export function signatureOf(validator: Function): Signature {
  const source = Function.prototype.toString.call(validator);
  // Bound and built-in functions show no source, and under Hermes none does.
  const isHidden = /\beval\b|\[(native code|bytecode)]/.test(source);
  const hasOneParameter = validator.length < 2 && /^[\w$ ]*\([^()=./]+\)|^[\w$]+ *=>/.test(source);
  return {
    readsMore: isHidden || !hasOneParameter || source.includes("arguments"),
    readsThis: isHidden || /this|super/.test(source),
  };
}
