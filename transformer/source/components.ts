// The scripts of a Vue or Svelte component, an Astro page or an HTML file.

/** Comments are matched only so that a script inside one is passed over. An attribute's value may hold `>`. */
const BLOCKS = /<!--.*?-->|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^"'>])*(?<!\/)>)(.*?)(?=<\/script\s*>)/gs;

export const COMPONENTS = /\.(vue|svelte)$/;

export const isComponent = (file: string): boolean => COMPONENTS.test(file.toLowerCase());

export interface Script {
  start: number;
  end: number;
  /** The script behind as much blank space as comes before it in the file, so that each offset and line is the file's. */
  code: string;
  /** Put after the component's own name, this gives the parser its language, and matches each glob that the component does. */
  suffix: string;
}

export function scriptsOf(source: string): Script[] {
  return [...source.matchAll(BLOCKS)].flatMap(({ 1: open, 2: script = "", index }) => {
    if (!open || /\stype=["']?[\w/+]*json/.test(open)) return [];
    const start = index + open.length;
    const code = source.slice(0, start).replace(/[^\n]/g, " ") + script;
    const suffix = `/script.${/\slang=["']?([jt]sx?)\b/.exec(open)?.[1] ?? "js"}`;
    return { start, end: code.length, code, suffix };
  });
}
