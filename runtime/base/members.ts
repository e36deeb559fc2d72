/** Whether a member's name alone keeps it from being checked: it is internal, or it prints or disposes the object. */
export function isExempt(key: PropertyKey): boolean {
  return typeof key === "symbol"
    ? /^(Symbol\.(toPrimitive|dispose|asyncDispose)|nodejs\.(util\.inspect\.custom|dispose|asyncDispose))$/.test(
        key.description ?? "",
      )
    : /^(_|(toString|toJSON|valueOf)$)/.test(key as string);
}
