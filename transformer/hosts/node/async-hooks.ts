// For `module.register`, which runs these on a thread of their own.
import type { LoadFnOutput } from "node:module";
import { createRewriter } from "../common/rewriter.js";
import { type LoadContext, load as loadSteps } from "./load.js";
import type { NodeProject } from "./project.js";
import { type Reader, createReader } from "./source.js";

let read: Reader;

export function initialize({ options, root }: NodeProject): void {
  // We register again after each other loader.
  read ??= createReader(createRewriter(options, root));
}

export async function load(
  url: string,
  context: LoadContext,
  next: (url: string, context: LoadContext) => Promise<LoadFnOutput>,
): Promise<LoadFnOutput> {
  const steps = loadSteps(read, url, context);
  let step = steps.next();
  try {
    while (!step.done) step = steps.next(await next(url, step.value));
  } catch (error) {
    steps.throw(error);
  }
  return step.value as LoadFnOutput;
}
