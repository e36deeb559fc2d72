// What is under way in one run: the calls that were started, and what they may be waiting for.
import { Gate, gateMethod } from "../../../runtime/testing/gate.js";
import type { Manual, Program, Step } from "../program/program.js";
import type { Outcome } from "../program/trace.js";

export class Schedule {
  /** The ids of the steps whose calls have not ended. */
  readonly started = new Set<number>();
  /** Both by the id of their value, or of the step that made them. */
  readonly gates = new Map<number, { gate: Gate; name: string; isMethod: boolean }>();
  readonly controllers = new Map<number, AbortController>();

  /** What the held methods were before. A maker may give the same object to every run. */
  readonly #held: [object: object, method: string, before: PropertyDescriptor | undefined][] = [];

  /** The held calls that have been run, and not yet answered. */
  readonly #done = new Set<object>();

  constructor(readonly kind: Program["schedule"]) {}

  /** How many calls of what was handed in wait for their answer. */
  get unanswered(): number {
    let count = 0;
    for (const { gate } of this.gates.values()) count += gate.held.size;
    return count;
  }

  get isAtRest(): boolean {
    return !this.kind || this.started.size + this.unanswered === 0;
  }

  manual({ id, name }: Manual, work: Function): Function {
    if (!this.gates.has(id)) this.gates.set(id, { gate: new Gate(work), name, isMethod: false });
    return this.gates.get(id)!.gate.entrance;
  }

  signal(id: number): AbortSignal {
    if (!this.controllers.has(id)) this.controllers.set(id, new AbortController());
    return this.controllers.get(id)!.signal;
  }

  /** This and the next two say whether there was anything to do. */
  hold({ id, method }: Extract<Step, { kind: "hold" }>, object: object): boolean {
    if (this.#held.some(([each, name]) => each === object && name === method)) return false;
    const before = Object.getOwnPropertyDescriptor(object, method);
    const gate = gateMethod(object, method);
    if (!gate) return false;
    this.gates.set(id, { gate, name: method, isMethod: true });
    this.#held.push([object, method, before]);
    return true;
  }

  answer({ of, index, how }: Extract<Step, { kind: "answer" }>, outcome: Outcome): boolean {
    const gate = this.gates.get(of)?.gate;
    if (!gate?.held.size) return false;
    outcome.nth = [...gate.held.keys()][Math.min(index, gate.held.size - 1)]!;
    // A call whose work is done does not fail: the code could not know what had happened.
    const call = gate.held.get(outcome.nth)!;
    if (how !== "resolve" && this.#done.has(call)) return false;
    if (how === "run") this.#done.add(call);
    gate.answer(outcome.nth, how);
    return true;
  }

  abort({ of }: Extract<Step, { kind: "abort" }>): boolean {
    const controller = this.controllers.get(of);
    controller?.abort();
    return !!controller;
  }

  restoreMethods(): void {
    for (const [object, method, before] of this.#held.splice(0))
      if (before) Reflect.defineProperty(object, method, before);
      else Reflect.deleteProperty(object, method);
  }
}
