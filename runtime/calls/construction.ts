import { afterThisRun, orUndefined } from "../base/values.js";
import { targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import type { RunningCall } from "./running-call.js";
import { mayBeConstructing } from "./stack.js";
import { type OnConstructed, setFactory } from "./unfinished.js";

/** Its constructor returns its argument, so a subclass puts its private field on that object. */
class Identity {
  constructor(object: object) {
    return object;
  }
}

/**
 * An invisible stamp on an object that has reached the body of a rewritten constructor. It is used only in classes
 * where other code can call the object before that: a parent constructor that is not rewritten, or a decorator.
 */
class Stamp extends Identity {
  #validatedBy = true;

  // Metro cannot parse `#validatedBy in object`.
  static isOn(object: object): boolean {
    return !!orUndefined(() => (object as Stamp).#validatedBy);
  }

  // This throws if the object has the stamp already, and in some engines if it cannot be extended.
  static putOn(object: object): void {
    orUndefined(() => new Stamp(object));
  }
}

/** With more objects than this in the list, they move to a set, so that many failed constructions stay cheap. */
const LONG = 64;

/**
 * The objects of one class that are under construction. Calls on them are not checked.
 *
 * Field initialisers and `super()` cannot be put in a `try`, so nothing tells us when a constructor throws. Its object
 * then stays listed until the next microtask, when no constructor can be running and the list is emptied.
 */
export class Construction {
  /** Set by a factory just before its `new`, to be told of the object. */
  onNext: ((self: object) => void) | undefined = undefined;
  /** How many objects of the class have a factory that has not ended. */
  unfinished = 0;
  private objects: object[] = [];
  private overflow: WeakSet<object> | undefined = undefined;
  /** The parent constructors that are not rewritten, have been called, and have not been seen to return. */
  private parents = 0;
  /** The object that such a parent was last found to be building. */
  private inParent: object | undefined = undefined;
  /** A construction has begun since the last microtask. */
  private isRecent = false;
  declare private readonly isNeeded: boolean;
  /** Decorators of its base class may call an object before it is listed. Those of a subclass come too late for that. */
  declare private readonly isDecorated: boolean;

  constructor(
    private readonly checked: CheckedClass,
    private readonly usual: RunningCall,
  ) {
    this.isNeeded = !!checked.invariants;
    this.isDecorated = !!checked.specs.find((spec) => spec.full)?.decorated;
  }

  get busy(): boolean {
    return this.objects.length > 0 || this.parents > 0 || this.overflow !== undefined;
  }

  includes(target: object): boolean {
    if (!this.busy) return false;
    // If a parent's constructor returned `reactive(this)`, that proxy is what is listed.
    return (
      this.objects.some((each) => targetOf(each) === target) || !!this.overflow?.has(target) || this.isInParent(target)
    );
  }

  /**
   * Whether an object that is not listed may be under construction all the same: in the constructor of an adopted
   * subclass, which tells us nothing, or in a decorator's initialiser. This is slow, so ask only once a check has failed.
   */
  mayInclude(self: object): boolean {
    const isPossible = (!this.checked.spec && this.isRecent) || (this.isDecorated && !Stamp.isOn(self));
    return isPossible && mayBeConstructing(this.checked.type);
  }

  /** Called before a `super()` whose constructor is not rewritten. The object does not exist yet. */
  beforeParent(): void {
    if (!this.isNeeded) return;
    this.noteStart();
    this.parents++;
  }

  afterParent(self: object): void {
    if (!this.isNeeded) return;
    if (this.parents > 0) this.parents--;
    this.inParent = undefined;
    // In a decorated class, `open` comes next and does this.
    if (!this.isDecorated) Stamp.putOn(targetOf(self));
  }

  open(self: object): void {
    const { objects } = this;
    if (!this.isNeeded || (objects.length > 0 && this.isListed(self))) return;
    if (this.isDecorated) Stamp.putOn(targetOf(self));
    this.noteStart();
    objects.push(self);
    if (this.onNext !== undefined) this.handToFactory(self);
  }

  setFactory(target: object, factory: OnConstructed | undefined): void {
    this.unfinished += setFactory(target, factory);
    this.usual.setFree(false);
  }

  close(self: object): void {
    const { objects } = this;
    if (objects.length > 0 && objects[objects.length - 1] === self) objects.pop();
    // The objects after it are those whose constructors threw inside its own.
    else if (objects.includes(self)) objects.length = objects.indexOf(self);
    this.overflow?.delete(self);
  }

  /**
   * An object with no stamp is either the one that a parent is building, or one that never had a constructor, met after
   * a parent threw. Only the stack tells which.
   */
  private isInParent(self: object): boolean {
    if (this.parents === 0) return false;
    if (self === this.inParent) return true;
    if (Stamp.isOn(self)) return false;
    if (mayBeConstructing(this.checked.type)) this.inParent = self;
    else this.parents = 0;
    return this.parents > 0;
  }

  private handToFactory(self: object): void {
    const { onNext } = this;
    this.onNext = undefined;
    onNext!(self);
  }

  private isListed(self: object): boolean {
    if (this.objects.length >= LONG)
      for (const object of this.objects.splice(0)) (this.overflow ??= new WeakSet()).add(object);
    return this.objects.includes(self);
  }

  /** Sees to it that nothing of a construction that throws outlasts the code that is running. */
  noteStart(): void {
    this.usual.setFree(false);
    if (!this.isRecent) this.emptyLater();
  }

  private emptyLater(): void {
    afterThisRun(() => {
      this.objects.length = this.parents = 0;
      this.overflow = this.inParent = this.onNext = undefined;
      this.isRecent = false;
    });
    this.isRecent = true;
  }
}
