import { printable } from "../../diagnostics/diagnostic.js";
import type { Subject } from "../../explore/subject/model.js";
import { paint } from "../terminal.js";
import { calls } from "./show.js";

/** One line at the foot of a terminal, which says what is under way. Elsewhere it prints nothing. */
export interface Progress {
  say(text: string): void;
  /** With no `made`, the subject has ended. */
  update(subject: Subject, made?: number, failing?: boolean): void;
  /** Removes the line, so that something else can be printed. */
  clear(): void;
}

export function createProgress(stream: NodeJS.WriteStream = process.stderr): Progress {
  const isShown = stream.isTTY && process.env.TERM !== "dumb";
  const running = new Map<Subject, string>();
  const say = (text: string): void => {
    // A line that wrapped could not be removed.
    if (isShown)
      stream.write(`\r\u001b[K${text && paint("dim", printable(text).slice(0, (stream.columns || 80) - 1), stream)}`);
  };
  return {
    say,
    clear: () => say(""),
    update(subject, made, failing) {
      if (made === undefined) running.delete(subject);
      else running.set(subject, `${subject.name}: ${calls(made)}${failing ? ", found a bug" : ""}`);
      say([...running.values()].join("  ·  "));
    },
  };
}
