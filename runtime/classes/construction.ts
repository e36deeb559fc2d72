import type { Frame } from "../calls/frame.js";
import { afterThisRun, attempt } from "../values.js";

/** Its constructor returns its argument, so a subclass puts its private field on that object. */
class Identity {
  constructor(object: object) {
    return object;
  }
}

/** An invisible mark on an object whose parent constructor, which is not rewritten, has returned. */
class PastParent extends Identity {
  // oxlint-disable-next-line no-unused-private-class-members
  #validatedBy = true;

  static has(object: object): boolean {
    return #validatedBy in object;
  }
}

const LONG = 64;

/**
 * The objects of one class that are under construction, on which calls are not checked.
 *
 * Field initialisers and `super()` cannot be put in a `try`, so a constructor that throws leaves its mark behind.
 * That concerns only the object that was never finished, and the marks are swept up in the next microtask.
 */
export class Construction {
  private objects: object[] = [];
  /** Takes over from a long list, so that many failed constructions stay cheap. */
  private spilled: WeakSet<object> | undefined = undefined;
  /** The parent constructors now running that are not rewritten. */
  private parents = 0;
  private armed = false;

  constructor(
    private readonly first: Frame,
    private readonly needed: boolean,
  ) {}

  get busy(): boolean {
    return this.objects.length > 0 || this.parents > 0 || this.spilled !== undefined;
  }

  includes(self: object): boolean {
    return (
      this.busy &&
      (this.objects.includes(self) || !!this.spilled?.has(self) || (this.parents > 0 && !PastParent.has(self)))
    );
  }

  beforeParent(): void {
    if (!this.needed) return;
    this.arm();
    this.parents++;
  }

  afterParent(self: object): void {
    if (!this.needed) return;
    if (this.parents > 0) this.parents--;
    // This throws if the parent returned an object that has the mark already, or one that cannot be extended.
    attempt(() => new PastParent(self));
  }

  open(self: object): void {
    const { objects } = this;
    if (!this.needed || (objects.length > 0 && !this.makeRoom(self))) return;
    this.arm();
    objects.push(self);
  }

  close(self: object): void {
    const { objects } = this;
    if (objects.length > 0 && objects[objects.length - 1] === self) objects.pop();
    else if (objects.includes(self)) objects.length = objects.indexOf(self);
    this.spilled?.delete(self);
  }

  /** Tells whether the object still has to be added. */
  private makeRoom(self: object): boolean {
    if (this.objects.length >= LONG)
      for (const object of this.objects.splice(0)) (this.spilled ??= new WeakSet()).add(object);
    return !this.objects.includes(self);
  }

  private arm(): void {
    this.first.clear = false;
    if (!this.armed) this.sweepLater();
  }

  private sweepLater(): void {
    afterThisRun(() => {
      this.objects.length = this.parents = 0;
      this.spilled = undefined;
      this.armed = false;
    });
    this.armed = true;
  }
}
