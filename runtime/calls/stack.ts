// The one place that reads the call stack. That is slow and can only compare names, so it is the last resort for
// telling whether code that has no checks of its own, a constructor or an async method, is running.
import type { Class } from "../base/protocol.js";

/** The fields that an engine does not give are `undefined`. */
interface StackFrame {
  name: string;
  /** The engine's name for the class of the frame's `this`. */
  receiver?: string | undefined;
  file?: string | undefined;
  isConstructor?: boolean | undefined;
  /** The function is not running, but awaits the one above it. */
  isAwaiting: boolean;
}

/** What V8, and the engines that follow it, pass to `Error.prepareStackTrace`. */
interface CallSite {
  getFunctionName(): string | null;
  getTypeName(): string | null;
  getFileName(): string | null;
  getEvalOrigin(): string | null | undefined;
  isConstructor(): boolean;
  isAsync(): boolean;
}

/** Whether `new` is running for this class. Where the engine gives no stack, it may be. */
export function mayBeConstructing(type: Class): boolean {
  const frames = readStack(mayBeConstructing);
  const name: unknown = Object.getOwnPropertyDescriptor(type, "name")?.value;
  // For a class with no name an engine shows none, or the path that it was assigned to.
  const isNamed = (frame: StackFrame): boolean =>
    name && typeof name === "string" ? frame.name === name : /^(eval|)$|[.<]/.test(frame.name);
  return frames.length === 0 || frames.some((frame) => frame.isConstructor !== false && isNamed(frame));
}

/**
 * Gives a count of the running calls of a method, by its name, on objects of the same class as `self`.
 * An async method counts too while it awaits code from its own file, which is a private method or a callback of its.
 */
export function countRunning(self: object): (name: string) => number {
  const frames = readStack(countRunning).filter(({ file }) => !file?.startsWith("node:"));
  const running = frames.findLast((frame) => !frame.isAwaiting && frame.file);
  // A frame of our own shows the engine's name for the class, which minifiers and proxies can change.
  const receiver = receiverOfFrame.call(self);
  // Babel runs the body of an async method as a generator with no `this`, so any such body may be the method's.
  const isOnSelf = (frame: StackFrame, index: number): boolean =>
    frame.receiver === receiver || (!frame.name && /^(asyncGeneratorStep|resume)$/.test(frames[index + 2]?.name ?? ""));
  return (name) =>
    frames.filter(
      (frame, index) =>
        frame.name === name && isOnSelf(frame, index) && (!frame.isAwaiting || frame.file === running?.file),
    ).length;
}

function receiverOfFrame(this: object): string | undefined {
  const [frame] = readStack(readStack);
  return frame?.receiver;
}

/** The frames from the caller of `top` outwards. */
function readStack(top: Function): StackFrame[] {
  const engine = Error as { captureStackTrace?(holder: object, top: Function): void };
  const borrowed = { stackTraceLimit: Infinity, prepareStackTrace: (_: Error, sites: CallSite[]) => sites };
  const saved = Object.keys(borrowed).map((key) => [key, Object.hasOwn(Error, key), Reflect.get(Error, key)] as const);
  try {
    for (const [key, value] of Object.entries(borrowed)) Reflect.set(Error, key, value);
    const holder: { stack?: unknown } = engine.captureStackTrace ? {} : new Error();
    engine.captureStackTrace?.(holder, top);
    const { stack } = holder;
    return Array.isArray(stack) ? stack.map(fromCallSite) : String(stack).split("\n").flatMap(fromLine);
  } finally {
    for (const [key, existed, value] of saved)
      if (existed) Reflect.set(Error, key, value);
      else Reflect.deleteProperty(Error, key);
  }
}

function fromCallSite(site: CallSite): StackFrame {
  return {
    name: site.getFunctionName() ?? "",
    receiver: site.getTypeName() ?? undefined,
    file: site.getFileName() ?? site.getEvalOrigin() ?? undefined,
    // Hermes gives `null`.
    isConstructor: site.isConstructor() ?? undefined,
    isAwaiting: !!site.isAsync(),
  };
}

/** Firefox and Safari write `load@file:1:2` or `async*load@file:1:2`, and V8 `at async Store.load (file:1:2)`. */
function fromLine(line: string): StackFrame[] {
  const [, awaiting, name, file] =
    /^\s*at (async )?(?:new )?(?:\S+\.)?(\S+) .*?\((.*?)(?::\d+:\d+)?\)$/.exec(line) ??
    /^(async\*|async )?([^@]*)@(.*?)(?::\d+:\d+)?$/.exec(line) ??
    [];
  return name === undefined ? [] : [{ name, file, isAwaiting: !!awaiting }];
}
