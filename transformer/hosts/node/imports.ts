// Hooks `import`. Node runs the hook that was registered last first, and that one may read the file itself and ask no
// other. So whenever another loader registers, we register again.
import Module, { type LoadFnOutput, syncBuiltinESMExports } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { type LoadContext, load } from "./load.js";
import type { NodeProject } from "./project.js";
import type { Reader } from "./source.js";
import { type SyncLoad, registerHooks } from "./sync-hooks.js";

const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);
const since = (...[a, b, c]: [number, number, number]): boolean => (major - a || minor - b || patch - c) >= 0;

/** In older releases, a synchronous hook beside an asynchronous one crashes on CommonJS (nodejs/node#57327). */
const kindsMix = major === 22 ? since(22, 22, 3) : major === 24 ? since(24, 11, 1) : since(25, 1, 0);

/** Whether hooks see what a required ES module imports. */
export const hooksRequiredModules: boolean = registerHooks !== undefined;

export function hookImports(read: Reader, project: NodeProject): void {
  const { register } = Module;
  let synchronous: { deregister(): void } | undefined;

  const loadSync: SyncLoad = (url, context, next) => {
    const steps = load(read, url, context);
    let step = steps.next();
    try {
      while (!step.done) step = steps.next(next(url, step.value));
    } catch (error) {
      steps.throw(error);
    }
    return kindsMix ? (step.value as LoadFnOutput) : withRealRequire(step.value as LoadFnOutput, context);
  };
  const addSync = (): void => {
    synchronous?.deregister();
    synchronous = registerHooks?.({ load: loadSync });
  };
  const addAsync = (): void => {
    synchronous?.deregister();
    synchronous = undefined;
    register(pathToFileURL(path.join(import.meta.dirname, "async-hooks.js")), { data: project });
  };

  if (registerHooks && (kindsMix || !hasAsyncHooks())) addSync();
  else addAsync();
  if (registerHooks) afterEachCall("registerHooks", addSync);
  // Synchronous hooks run before all asynchronous ones, so where the kinds mix, ours stays first.
  if (!kindsMix) afterEachCall("register", addAsync);
  syncBuiltinESMExports();
}

/**
 * In those same releases, any synchronous hook gives imported CommonJS a `require` that cannot link an ES module. This
 * format of Node's own sends the file to the usual loader.
 */
function withRealRequire(loaded: LoadFnOutput, { importAttributes }: LoadContext): LoadFnOutput {
  const isImported = importAttributes !== undefined;
  return isImported && loaded.format === "commonjs" ? { ...loaded, format: "commonjs-sync" as "commonjs" } : loaded;
}

/** No public API tells. This one is asked only in the releases whose hooks do not mix, and those will not change. */
function hasAsyncHooks(): boolean {
  const { moduleLoadList } = process as { moduleLoadList?: string[] };
  return moduleLoadList?.includes("NativeModule internal/modules/esm/hooks") ?? false;
}

function afterEachCall(name: "register" | "registerHooks", then: () => void): void {
  const functions = Module as unknown as Record<typeof name, (...args: unknown[]) => unknown>;
  const original = functions[name];
  functions[name] = (...args) => {
    const result = original(...args);
    then();
    return result;
  };
}
