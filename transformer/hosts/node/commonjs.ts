import Module from "node:module";
import { isModuleNamespaceObject } from "node:util/types";
import { type Reader, assertChecked } from "./source.js";
import { substitute } from "./substitute.js";

interface Loading {
  exports: unknown;
  load(this: Loading, file: string): void;
  _compile(this: Loading, code: string, ...rest: unknown[]): unknown;
}

/** Hooks `require`. From the start of a tagged module's load until it is compiled, its file reads as our text. */
export function hookRequire(read: Reader, onEsModule?: (file: string) => void): void {
  const prototype = Module.prototype as unknown as Loading;
  const load = prototype.load;
  prototype.load = function (file) {
    const { source, code, report } = read(file);
    report();
    const undo = code === undefined ? undefined : intercept(this, file, source, code);
    try {
      load.call(this, file);
    } finally {
      undo?.();
    }
    if (isModuleNamespaceObject(this.exports)) onEsModule?.(file);
  };
}

function intercept(module: Loading, file: string, source: string, code: string): () => void {
  const restore = substitute(file, code);
  const compile = module._compile;
  const guarded: Loading["_compile"] = function (compiled, ...rest) {
    restore();
    // With no compiler in between, `import` may have read the file before this load began.
    const text = compiled.trimStart() === source.trimStart() ? code : compiled;
    assertChecked(text, file);
    return compile.call(this, text, ...rest);
  };
  Object.defineProperty(module, "_compile", { value: guarded, configurable: true, writable: true });
  return () => {
    restore();
    Reflect.deleteProperty(module, "_compile");
  };
}
