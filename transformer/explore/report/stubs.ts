// A stub is printed as a plain object, unless the program ends by breaking one of its rules. Then it needs its checks.
import { relativePath } from "../../files/paths.js";
import type { Trace } from "../program/trace.js";
import type { Contract, Subject } from "../subject/model.js";
import { quote } from "../values/kind.js";

/** Those of some contracts whose rule for a stub's input a program ends by breaking, the exported ones first. */
export function brokenAmong(contracts: Contract[], { outcomes }: Pick<Trace, "outcomes">): Contract[] {
  const violation = outcomes.at(-1)?.violations?.[0];
  if (!violation?.onStub) return [];
  const broken = contracts.filter(({ inputs }) => inputs.includes(`${violation.member}: ${violation.validator}`));
  return broken.sort((a, b) => Number(!a.exported) - Number(!b.exported));
}

/** A call of `stub`. `moduleOf` gives the name of a module's namespace. */
export const stubCall = (contract: Contract, members: string, moduleOf: (index: number) => string): string =>
  `stub(${moduleOf(contract.module)}, ${quote(contract.exported ?? contract.name)}, ${members})`;

/** The statement with which a printed program gets a namespace. It is for the working directory. */
export function namespaceImport({ exports }: Subject, index: number): string {
  const { local, file } = exports[index]!;
  return `const ${local} = await import(${quote(relativePath(process.cwd(), file).replace(/^(?!\.\.\/)/, "./"))});`;
}

/** The broken contract, if no program can get at it. */
export function hiddenContract({ contracts }: Subject, ran: Pick<Trace, "outcomes">): Contract | undefined {
  const [broken] = brokenAmong(contracts, ran);
  return broken?.exported ? undefined : broken;
}

/** Says which programs cannot run yet, and why. */
export function notesOnStubs(subject: Subject, findings: { example: Trace }[]): string[] {
  const names = new Set(findings.flatMap(({ example }) => hiddenContract(subject, example)?.name ?? []));
  return [...names].map((name) => `A program with a stub of ${name} runs only once that type is exported.`);
}
