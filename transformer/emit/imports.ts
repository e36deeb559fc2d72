import { MARKER } from "../marker.js";
import type { Names } from "./names.js";
import { literal, uncounted } from "./text.js";

export const RUNTIME = "validated-by/runtime";

/** What rewritten code imports, gathered as it is written. */
export interface Imports {
  /** The local name of an export, or of the whole module if `name` is `undefined`. */
  local(specifier: string, name: string | undefined): string;
  /** An expression that makes the object through which a class or a function reaches the runtime. */
  newContract(): string;
  /** Exports a function declaration. That comes before the user's imports, for the sake of those that lead back here. */
  exportAs(local: string, name: string): void;
  /** The statements that load the runtime, and those that load the user's modules. */
  statements(format: "module" | "commonjs"): { runtime: string; others: string };
}

function exportOf(local: string, name: string, format: "module" | "commonjs"): string {
  if (format === "commonjs") return `${uncounted(`exports[${literal(name)}] = ${local};`)} `;
  return `export { ${local} as ${/^[\p{ID_Continue}$]+$/u.test(name) ? name : literal(name)} }; `;
}

export function createImports(names: Names): Imports {
  const modules = new Map<string, Map<string | undefined, string>>();
  const exported: [local: string, name: string][] = [];

  function local(specifier: string, name: string | undefined): string {
    const locals = modules.get(specifier) ?? modules.set(specifier, new Map()).get(specifier)!;
    return locals.get(name) ?? locals.set(name, names.fresh(name ?? "module")).get(name)!;
  }

  function statement(specifier: string, format: "module" | "commonjs"): string {
    const from = literal(specifier);
    const locals = modules.get(specifier)!;
    const whole = locals.get(undefined);
    const named = [...locals].flatMap(([name, as]) =>
      name === undefined
        ? []
        : `${/^[\w$]+$/.test(name) ? name : literal(name)}${format === "module" ? " as" : ":"} ${as}`,
    );
    const targets = [
      whole && (format === "module" ? `* as ${whole}` : whole),
      named.length > 0 && `{ ${named.join(", ")} }`,
    ];
    return targets
      .flatMap((target) =>
        !target
          ? []
          : format === "module"
            ? `import ${target} from ${from}; `
            : `${uncounted(`const ${target} = require(${from});`)} `,
      )
      .join("");
  }

  return {
    local,
    newContract: () => `${local(RUNTIME, "checks")}(${literal(MARKER)})`,
    exportAs: (...names) => void exported.push(names),
    statements: (format) => ({
      runtime: statement(RUNTIME, format) + exported.map((each) => exportOf(...each, format)).join(""),
      others: [...modules.keys()]
        .flatMap((specifier) => (specifier === RUNTIME ? [] : statement(specifier, format)))
        .join(""),
    }),
  };
}
