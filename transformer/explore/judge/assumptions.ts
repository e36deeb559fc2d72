// For each reason to doubt a failure: what it assumes, and how to settle that.
import type { Reason } from "./judge.js";

export const ASSUMPTIONS: Record<Reason, string> = {
  engine: "It is a bug if these calls are legal, as their types say: mend it, or else add a @pre.",
  stub: "It assumes that a real object could answer as this stub did: give a maker for the interface with --setup.",
  stateless:
    "It assumes that earlier calls leave a real object as it was, as they do this stub: give a maker for the interface with --setup.",
  guess: "It assumes that the arguments are of the right type, which was guessed: give them a type, or a rule.",
  inexact: "It assumes that numbers may grow too great to be exact: if they may not, limit them with a rule.",
  unrepeated:
    "It did not happen again in a fresh process, so it assumes state that outlives a run: look for that in modules and packages.",
  guard: "It assumes that writing a file or starting a process may fail, as the guard made it: pass --allow-io to see.",
  argument:
    "It happened while an argument was being made, and assumes that those calls are legal: explore that code, or give a maker.",
  shared:
    "It assumes that an object may still be used after it is handed to another: if it may not, copy it, or add a @pre.",
  stall:
    "It assumes that the call is not meant to wait for a later one, as it never did alone: mend it, or keep calls apart with a @pre.",
  unhandled:
    "It ends a Node process, if these calls and failures can happen: handle the rejection, or hand it to a caller.",
  time: "It assumes that the invariant must hold however much time passes: if it need not, keep the clock out of it.",
};
