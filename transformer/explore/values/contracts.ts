/** The loaded contracts of a subject, which are named by their indexes. */
export interface Contracts {
  isLoaded(contract: number): boolean;
  allows(contract: number, value: unknown): boolean;
  /** Holds the methods of an object, and their callers, to some contracts. */
  hold(contracts: number[], object: object): void;
}
