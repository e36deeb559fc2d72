// For `module.register`, which runs these on a thread of their own.
import type { LoadFnOutput } from "node:module";
import { createRewriter } from "../common/rewriter.js";
import { type LoadContext, load as steps } from "./load.js";
import type { NodeProject } from "./project.js";
import { type Reader, createReader } from "./source.js";
import { substituteOnce } from "./substitute.js";

let read: Reader;

export function initialize({ options, root }: NodeProject): void {
  read = createReader(createRewriter(options, root));
}

export async function load(
  url: string,
  context: LoadContext,
  next: (url: string, context: LoadContext) => Promise<LoadFnOutput>,
): Promise<LoadFnOutput> {
  const run = steps(read, substituteOnce, url, context);
  let step = run.next();
  while (!step.done) step = run.next(await next(url, step.value));
  return step.value;
}
