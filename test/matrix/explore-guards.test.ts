// Code that hangs, crashes or writes gives a finding or a note, and leaves nothing behind.
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { explore, fixtures, processesIn } from "../explore/support.ts";
import { createProject } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

const accidents = (version = 7) =>
  createProject({ ...fixtures("accidents.ts"), "tmp/.keep": "" }, toolchain(`typescript-${version}`));
const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });
const isSearching = (project) => processesIn(project.folder).some((line) => line.includes("search/child.js"));

test("endless loops, a huge allocation, an exit, an interval and a promise that never settles", async () => {
  const project = accidents();
  const { status, subjects, programs } = await explore(project, "--calls 200 --skip Veteran", {
    TMPDIR: project.at("tmp"),
  });
  expect(Object.values(subjects).map(({ name, findings }) => `${name} ${findings.map(({ kind }) => kind)}`)).toEqual([
    "Spinner hang",
    "Poller hang",
    "hoard crash",
    "Umpire crash",
    "Waiter ",
    "Diary ",
  ]);
  expect(programs.Poller).toEqual(["const poller = new Poller(); await poller.poll();"]);
  expect(programs.Umpire).toEqual(["const umpire = new Umpire(); umpire.strike(); umpire.strike();"]);
  expect(subjects.Waiter.notes).toEqual([
    expect.stringMatching(/^Waiter.never\(\) never completed: its promise never settled/),
  ]);
  expect(subjects.Diary.notes).toEqual([
    expect.stringMatching(/^Diary.save\(\) and Diary.print\(\) never.*--allow-io/),
  ]);
  expect(status).toBe(1);
  expect(Object.keys(project.tree("."))).toEqual(["package.json", "src/accidents.ts", "tmp/.keep"]);
  await eventually(() => expect(processesIn(project.folder)).toEqual([]));
});

test("a crash late in a quick search still has its program", async () => {
  const { programs, subjects } = await explore(accidents(), "--only Veteran --calls 1000000");
  expect(programs.Veteran).toEqual(["const veteran = new Veteran(); veteran.serve(24, 12, 3);"]);
  expect(subjects.Veteran.calls).toBeGreaterThan(3000);
});

test("Node 24 has the guard too, and --allow-io lifts it but passes no secret", async () => {
  const project = accidents(6);
  await explore(project, "--only Diary.save --calls 20");
  expect(fs.existsSync(project.at("diary.txt"))).toBe(false);
  await explore(project, "--only Diary.save --calls 20 --allow-io", { SECRET: "hunter2" });
  expect(project.read("diary.txt")).toBe("no secret");
});

test("a module that exits or never ends on import is named", async () => {
  const tagged = (name) => `/** @pre \`true\` */ export function ${name}() {}`;
  const files = { "a.js": `process.exit(4); ${tagged("exits")}`, "b.js": `for (;;); ${tagged("spins")}` };
  const { status, output } = await createProject(files, toolchain("typescript-7")).run("validated-by explore --time 1");
  expect(output).toMatch(/exits was not explored.*\n.*ended the process with status 4/);
  expect(output).toMatch(/spins was not explored.*\n.*did not end within/);
  expect(status).toBe(2);
});

const ENDLESS = "explore --calls 1000000000 --time 200";
/** The shell prints its id, and then becomes the command. */
function startWithId(project, args) {
  const started = project.start(`echo $$; exec validated-by ${args}`);
  return { ...started, id: () => Number.parseInt(started.output()) };
}

test("Ctrl-C prints what was found so far", async () => {
  const source = `import fs from "node:fs";
    let calls = 0;
    /** @post \`result\` */ export function odd(n) { if (++calls === 50_000) fs.writeFileSync("far", ""); return n !== 1; }`;
  const project = createProject({ "a.js": source }, toolchain("typescript-7"));
  const command = startWithId(project, `${ENDLESS} --allow-io`);
  await eventually(() => expect(fs.existsSync(project.at("far"))).toBe(true));
  // A terminal signals the whole group.
  process.kill(-command.id(), "SIGINT");
  const { status, output } = await command.ended;
  expect(output).toMatch(/odd\(1\);[^]*Interrupted\. 1 finding/);
  expect(status).toBe(1);
  await eventually(() => expect(processesIn(project.folder)).toEqual([]));
});

test.runIf(process.platform === "linux")("a child in an endless loop ends when the command is killed", async () => {
  const source =
    "for (const end = process.uptime() + 200; process.uptime() < end; ); /** @pre `true` */ export function f() {}";
  const project = createProject({ "a.js": source }, toolchain("typescript-7"));
  const command = startWithId(project, ENDLESS);
  await eventually(() => expect(isSearching(project)).toBe(true));
  process.kill(command.id(), "SIGKILL");
  await eventually(() => expect(processesIn(project.folder)).toEqual([]));
});
