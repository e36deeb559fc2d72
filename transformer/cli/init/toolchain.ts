import { printable } from "../../diagnostics/diagnostic.js";
import type { Survey } from "./survey.js";
import { bundlers } from "./tools/bundlers.js";
import { frameworks } from "./tools/frameworks.js";
import { linters } from "./tools/linters.js";
import { runners } from "./tools/runners.js";
import { type Advice, type Tool, runs } from "./tools/tool.js";
import { UNKNOWN_COMPILER, compilerAdvice, compilerEmits } from "./tools/typescript.js";
import { unsupportedTools } from "./tools/unsupported.js";

export type Step = Advice & { tool: string };

export interface Toolchain {
  /** One for each tool that compiles or runs the sources. */
  steps: Step[];
  linting: Step[];
  /** Set if a tool writes JavaScript that could be published. With `fromCompiler`, each tsconfig may. */
  output: { fromCompiler: boolean } | undefined;
}

export function findToolchain(survey: Survey): Toolchain {
  const tools = inUse([...frameworks, ...unsupportedTools, ...bundlers, ...runners], survey);
  const names = tools.map(({ name }) => name);
  const stepOf = (tool: Tool): Step => ({ tool: tool.name, ...tool.advise(survey, names) });
  const steps = tools.map(stepOf);
  const otherwiseBuilt = tools.some(({ builds }) => builds) || runs(survey, "babel");
  const emits = survey.configs.length > 0 && compilerEmits(survey, otherwiseBuilt);

  const compiler = `TypeScript ${printable(survey.typescript ?? "")}`.trim();
  if (emits) steps.unshift({ tool: compiler, ...compilerAdvice(survey) });
  else if (survey.configs.length > 0 && steps.length === 0)
    steps.push({ tool: "Type checking alone", ...UNKNOWN_COMPILER });
  const output = emits || otherwiseBuilt ? { fromCompiler: emits } : undefined;
  return { steps, linting: inUse(linters, survey).map(stepOf), output };
}

function inUse(tools: Tool[], survey: Survey): Tool[] {
  const shows = (signs: string[], { sign }: Tool): boolean => signs.some((each) => sign.test(each));
  const usage = [...survey.commands.flat(), ...survey.files];
  const signed = tools.filter((tool) => shows([...survey.dependencies, ...usage], tool));
  const names = signed.map(({ name }) => name);
  const present = signed.filter((tool) => tool.applies?.(survey, names) ?? true);
  const isPartOf = (tool: Tool, { replaces = [], brings = [] }: Tool): boolean =>
    replaces.includes(tool.name) || (brings.includes(tool.name) && !shows(usage, tool));
  return present.filter((tool) => !present.some((other) => isPartOf(tool, other)));
}
