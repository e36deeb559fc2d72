// The limits under which the user's code runs. They guard against accidents, and are no sandbox.
import { type ChildProcess, spawn } from "node:child_process";

export const MEMORY_MB = 512;

export interface Start {
  /** The file that the child runs. */
  main: string;
  allowIo: boolean;
  /** Its time zone, if that is not the user's. */
  zone?: string;
}

const isWindows = process.platform === "win32";
/**
 * Leaves no core dump. If the command is killed outright, the pipe to the reader in the background closes, and that
 * ends the child, which in an endless loop would never notice.
 */
const SHELL = 'ulimit -c 0; exec 5<&0; { read -r _ <&5; kill -s KILL 0; } 2>&- 3>&- 4>&- & exec "$@" </dev/null 5<&-';

export function startChild({ main, allowIo, zone }: Start, journal: number): ChildProcess {
  // Node 20 and later versions each refuse the other's flag.
  const permission = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission";
  const resolver = plugAndPlay();
  const guard = allowIo ? [] : [permission, "--allow-fs-read=*"];
  const node = [process.execPath, `--max-old-space-size=${MEMORY_MB}`, "--no-warnings", ...guard, main];
  const kept = ["TZ", "LANG", "SystemRoot", ...(allowIo ? ["PATH", "TMPDIR", "TEMP"] : [])];
  const env = {
    ...Object.fromEntries(kept.map((name) => [name, process.env[name]])),
    ...(zone && { TZ: zone }),
    ...(resolver && { NODE_OPTIONS: resolver }),
    NODE_ENV: "test",
  };
  const [command, ...args] = isWindows ? node : ["/bin/sh", "-c", SHELL, "sh", ...node];
  // In a group of its own it does not get the terminal's Ctrl-C, and all that it starts can be ended with it.
  return spawn(command!, args, {
    env,
    detached: !isWindows,
    stdio: [isWindows ? "ignore" : "pipe", "ignore", "pipe", "pipe", journal],
  });
}

/** Under Yarn's Plug'n'Play, the option without which `require` finds no package. No other is passed on. */
function plugAndPlay(): string | undefined {
  return process.env.NODE_OPTIONS?.match(/--require[= ]+("[^"]*|\S*)\.pnp\.c?js"?/)?.[0];
}

export function kill(child: ChildProcess): void {
  try {
    if (child.pid !== undefined) process.kill(isWindows ? child.pid : -child.pid, "SIGKILL");
  } catch (error) {
    // It has gone already. For a group that holds only zombies, macOS says EPERM.
    if (!/^(ESRCH|EPERM)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}
