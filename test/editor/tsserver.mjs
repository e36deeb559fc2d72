// A real tsserver, driven over its protocol as an editor drives it.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";

/** Marks a position in a piece of text. */
export const CURSOR = "‸";

const PREFERENCES = {
  providePrefixAndSuffixTextForRename: true,
  includeCompletionsForModuleExports: true,
  includeCompletionsWithInsertText: true,
  allowIncompleteCompletions: true,
};

/** Starts the tsserver that is installed in `parent`, on the project in `folder`. */
export function startServer(parent, folder, flags = []) {
  const script = path.join(parent, "node_modules/typescript/lib/tsserver.js");
  const child = spawn(process.execPath, [script, "--disableAutomaticTypingAcquisition", ...flags], {
    cwd: folder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const waiting = new Map();
  const buffers = new Map();
  let seq = 0;

  readline.createInterface({ input: child.stdout }).on("line", (line) => {
    const message = line.startsWith("{") && JSON.parse(line);
    if (message.type === "response") waiting.get(message.request_seq)?.(message);
  });
  const ended = new Promise((resolve) => child.on("close", resolve));

  function tell(command, args) {
    child.stdin.write(`${JSON.stringify({ seq: ++seq, type: "request", command, arguments: args })}\n`);
  }

  async function request(command, args) {
    tell(command, args);
    const gone = ended.then(() => ({ success: false, message: "tsserver ended" }));
    const { success, message, body } = await Promise.race([new Promise((got) => waiting.set(seq, got)), gone]);
    if (!success && message !== "No content available.") throw new Error(`${command}: ${message}`);
    return body;
  }

  const at = (name) => path.resolve(folder, name);
  const nameOf = (file) => path.relative(folder, file);
  const textOf = (name) => buffers.get(at(name)) ?? fs.readFileSync(at(name), "utf8");

  function placeOf(text, offset) {
    const lines = text.slice(0, offset).split("\n");
    return { line: lines.length, offset: lines.at(-1).length + 1 };
  }
  const offsetOf = (text, { line, offset }) =>
    text.split("\n", line - 1).reduce((sum, each) => sum + each.length + 1, offset - 1);

  /** Opens a file, or edits it without saving. Gives the position of the cursor, if the text has one. */
  async function type(name, marked = fs.readFileSync(at(name), "utf8")) {
    const [file, text] = [at(name), marked.replace(CURSOR, "")];
    const old = buffers.get(file);
    buffers.set(file, text);
    if (old === undefined) await request("updateOpen", { openFiles: [{ file, fileContent: text }] });
    else if (old !== text) {
      let [start, tail] = [0, 0];
      while (start < old.length && old[start] === text[start]) start++;
      while (tail < Math.min(old.length, text.length) - start && old.at(-tail - 1) === text.at(-tail - 1)) tail++;
      const newText = text.slice(start, text.length - tail);
      const textChanges = [{ start: placeOf(old, start), end: placeOf(old, old.length - tail), newText }];
      await request("updateOpen", { changedFiles: [{ fileName: file, textChanges }] });
    }
    return { file, ...placeOf(text, Math.max(0, marked.indexOf(CURSOR))) };
  }

  /** The position of the cursor in a piece of a file's present text. */
  async function find(name, piece) {
    const text = textOf(name);
    if (!text.includes(piece.replace(CURSOR, ""))) throw new Error(`${name} has no ${piece}`);
    return type(
      name,
      text.replace(piece.replace(CURSOR, ""), () => piece),
    );
  }

  /** A file's text after some edits. */
  function edited(name, edits) {
    const text = textOf(name);
    return edits
      .map(({ start, end, newText }) => [offsetOf(text, start), offsetOf(text, end), newText])
      .toSorted(([a], [b]) => b - a)
      .reduce((result, [start, end, newText]) => result.slice(0, start) + newText + result.slice(end), text);
  }

  tell("configure", { preferences: PREFERENCES });
  return {
    pid: child.pid,
    tell,
    request,
    type,
    find,
    at,
    nameOf,
    textOf,
    edited,
    close: (name) => buffers.delete(at(name)) && request("updateOpen", { closedFiles: [at(name)] }),
    /** The text of a span. */
    slice: (name, { start, end }) => textOf(name).slice(offsetOf(textOf(name), start), offsetOf(textOf(name), end)),
    stop: () => (child.stdin.end(), ended),
  };
}
