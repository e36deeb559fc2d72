import { changes } from "./changes.js";
import { type Snapshot, snapshot } from "./snapshot.js";

/** All that a value reached when a call began, for `unchanged` to compare with. */
export class Baseline {
  /** What the last comparison found. */
  changes: string[] = [];
  /** The value is kept in an object of ours, so that a primitive and a replaced object are compared like any field. */
  private readonly holder: { value: unknown };
  private readonly state: Snapshot;

  /** `name` is the expression, as paths in a report start. */
  constructor(
    value: unknown,
    private readonly name: string,
  ) {
    this.holder = { value };
    this.state = snapshot(this.holder);
  }

  matches(value: unknown): boolean {
    this.holder.value = value;
    this.changes = changes(this.state, snapshot(this.holder), this.name);
    return this.changes.length === 0;
  }
}
