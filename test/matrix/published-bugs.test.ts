// One tag and one validator find a bug that a published library shipped, and raise no alarm on the release that fixed it.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { createProject, readTree, tsconfig } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const installed = (file) => path.join(checkout, "node_modules", file);
const report = `catch (error) { console.log(error.message.split("\\n")[0], /main\\.\\w+:\\d+/.exec(error.stack)?.[0]); }`;

async function directedGraph(release) {
  const files = Object.entries(readTree(installed(`data-structure-typed-${release}/src`)));
  const project = createProject({
    ...Object.fromEntries(files.map(([name, text]) => [`src/library/${name}`, text])),
    "package.json": { type: "commonjs" },
    "tsconfig.json": tsconfig({ strict: false, noCheck: true, sourceMap: true }, { include: ["src/main.ts"] }),
    "src/main.ts": `import { DirectedGraph } from "./library/data-structures/graph/directed-graph";
      const graph = new DirectedGraph();
      try {
        for (const key of ["a", "b", "c"]) graph.addVertex(key);
        graph.addEdge("a", "c");
        graph.addEdge("b", "c");
        graph.deleteVertex("a");
        console.log("edges into c:", graph.incomingEdgesOf("c").length);
      } ${report}`,
  });
  const file = "src/library/data-structures/graph/directed-graph.ts";
  const validator = `
    function recordedAtBothEnds(graph: DirectedGraph<any, any, any, any>) {
      const [leaving, arriving] = [graph.outEdgeMap, graph.inEdgeMap].map((ends) => [...ends.values()].flat());
      const edge = [...leaving, ...arriving].find((each) => leaving.includes(each) !== arriving.includes(each));
      return !edge || edge.src + "→" + edge.dest + " is recorded at one end only";
    }`;
  project.write({
    [file]:
      project.read(file).replace("export class DirectedGraph", "/** @validatedBy {@link recordedAtBothEnds} */ $&") +
      validator,
  });
  return project.must("tspc && node --enable-source-maps out/main.js", { NODE_ENV: "development" });
}

test("data-structure-typed 1.50.1 loses half an edge in deleteVertex()", async () => {
  expect(await directedGraph("broken")).toBe(
    "DirectedGraph.deleteVertex() broke recordedAtBothEnds: b→c is recorded at one end only main.ts:7\n",
  );
});

test("data-structure-typed 1.52.1 does not", async () =>
  expect(await directedGraph("fixed")).toBe("edges into c: 1\n"));

function lru(release) {
  const source = fs.readFileSync(installed(`tiny-lru-${release}/dist/tiny-lru.js`), "utf8");
  const validator = `
    function linkedInFull(cache) {
      let count = 0;
      for (let item = cache.first; item && count <= cache.size; item = item.next) count++;
      return count === cache.size || "the recency list holds " + count + " of " + cache.size + " items";
    }`;
  const project = createProject({
    "tsconfig.json": tsconfig({ allowJs: true, sourceMap: true }),
    "src/lru.js": source.replace("class LRU", "/** @validatedBy {@link linkedInFull} */ $&") + validator,
    "src/main.js": `import { lru } from "./lru.js";
      const cache = lru(10);
      try {
        for (const key of ["a", "b", "c"]) cache.set(key, 1);
        cache.get("b");
        console.log(cache.first.key, cache.last.key);
      } ${report}`,
  });
  return project.must("tspc && node --enable-source-maps out/main.js", { NODE_ENV: "development" });
}

test("tiny-lru 11.2.0 cuts its recency list in get()", async () => {
  expect(await lru("broken")).toMatch(
    /^LRU\.get\(\) broke linkedInFull: the recency list holds \d of 3 items main\.js:5\n$/,
  );
});

test("tiny-lru 11.2.2 does not", async () => expect(await lru("fixed")).toBe("a b\n"));
