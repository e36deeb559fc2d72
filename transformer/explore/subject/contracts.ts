// Names and words for tagged types, which both the reading and the running of a subject need.

/** The name under which the explored copy of a module exports a type that the module itself does not. */
export const hiddenName = (name: string): string => `explored$${name}`;

export const lacksTag = (type: string): string =>
  `It implements ${type}, but is not held to that contract. Tag the class with @validatedBy {@link ${type}}.`;
