import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { inject } from "vitest";

export const PLUGIN = { transform: "validated-by/transformer", transformProgram: true };

/**
 * The environment for a command that reaches the registry. Other commands go without the machine's extra certificates,
 * since Node parses them at every start, which can take longer than the program.
 */
export const ONLINE = { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS };

export const tsconfig = (options = {}, rest = {}) => ({
  compilerOptions: {
    target: "es2022",
    module: "nodenext",
    strict: true,
    skipLibCheck: true,
    // It has `console`, and is much quicker to read than the DOM.
    lib: ["es2022", "webworker"],
    types: [],
    rootDir: "src",
    outDir: "out",
    plugins: [PLUGIN],
    ...options,
  },
  include: ["src"],
  ...rest,
});

/** Every file below `folder`, by its relative path. */
export function readTree(folder: string, encoding: BufferEncoding = "utf8"): Record<string, string> {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => path.join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(files.map((file) => [path.relative(folder, file), fs.readFileSync(file, encoding)]));
}

/** A user's project: a new folder inside `parent`, whose node_modules holds the package and the tools. */
export function createProject(files = {}, parent: string = inject("sandbox")) {
  const folder = fs.mkdtempSync(path.join(parent, "project-"));
  const at = (name: string) => path.join(folder, name);

  /** Writes text, bytes, or an object as JSON. */
  function write(more) {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      const raw = typeof content === "string" || Buffer.isBuffer(content);
      fs.writeFileSync(at(name), raw ? content : JSON.stringify(content, null, 2));
    }
  }

  /** Starts a shell command as a user would: with the tools on the PATH and nothing inherited from this test run. */
  function start(command: string, env = {}) {
    const inherited = Object.entries(process.env).filter(
      ([name]) =>
        !/^(NODE_ENV|NODE_EXTRA_CA_CERTS|VALIDATED_BY|VITEST|FORCE_COLOR|MODE$|DEV$|PROD$|TEST$|npm_)/.test(name),
    );
    const PATH = [path.join(parent, "bin"), path.join(parent, "node_modules/.bin"), process.env.PATH];
    const child = spawn(command, {
      cwd: folder,
      shell: true,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
      env: { ...Object.fromEntries(inherited), PATH: PATH.join(path.delimiter), NO_COLOR: "1", ...env },
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text) => (output += text));
    const ended = new Promise<{ ok: boolean; status: number | null; output: string }>((resolve) =>
      child.on("close", (status) => resolve({ ok: status === 0, status, output })),
    );
    const stop = () => {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!);
      return ended;
    };
    return { output: () => output, ended, stop };
  }

  const run = (command: string, env = {}) => start(command, env).ended;

  /** Runs a command that must succeed, and gives its output. */
  async function must(command: string, env = {}) {
    const { ok, output } = await run(command, env);
    if (!ok) throw new Error(`\`${command}\` failed in ${folder}:\n${output}`);
    return output;
  }

  write({ "package.json": { type: "module" }, ...files });
  return {
    folder,
    at,
    write,
    start,
    run,
    must,
    read: (name: string) => fs.readFileSync(at(name), "utf8"),
    tree: (name: string) => readTree(at(name)),
    remove: (name: string) => fs.rmSync(at(name), { recursive: true, force: true }),
  };
}
