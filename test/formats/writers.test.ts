// Every format is written, and then parsed, streamed and read from a file.
import { expect, it } from "vitest";
import { range } from "../../src/base/arrays.js";
import { formatGraph, hiddenColoring, parseGraph, randomGraph, readGraph } from "../../src/coloring.js";
import { createCsp, formatXcsp, parseXcsp, readXcsp } from "../../src/csp.js";
import { createModel, formatUai, infer, parseUai, readUai } from "../../src/factors.js";
import { formatWcnf, parseWcnf, randomXorSat, readWcnf, solve } from "../../src/index.js";
import { readGraphFile, readUaiFile, readWcnfFile, readXcspFile } from "../../src/node.js";
import { useFolder } from "../support/cli.js";
import { randomCsp } from "../support/csps.js";
import { enumerate, randomDefinition } from "../support/factor-models.js";

const { file } = useFolder();

async function readBack(chunks, parse, read, readFile) {
  const bytes = Buffer.concat([...chunks]);
  return [parse(bytes), await read(new Blob([bytes])), await readFile(file("written", bytes))];
}

it.each(["h 1 -2 0\n3 2 0\n0 1 0\n9223372036854775807 0\n", "p wcnf 5 3 9\n9 1 0\n-0.25 2 0\n1.5 -3 0\n"])(
  "WCNF: %j",
  async (text) => {
    const formula = parseWcnf(text);
    for (const back of await readBack(formatWcnf(formula), parseWcnf, readWcnf, readWcnfFile))
      expect(back).toEqual(formula);
  },
);

it("a graph", async () => {
  const graph = randomGraph({ vertices: 30, degree: 3 });
  for (const back of await readBack(formatGraph(graph), parseGraph, readGraph, readGraphFile))
    expect(back).toMatchObject(graph);
});

it("XCSP3, with arrays, symbols, wide domains and expressions", async () => {
  const instance =
    parseXcsp(`<instance format="XCSP3" type="CSP"><variables><array id="x" size="[2][2]"> -1 3..4 </array>
    <var id="s" type="symbolic"> red blue </var><var id="w"> 0..1000000 </var></variables><constraints>
    <intension> lt(x[0][1],x[1][0]) </intension><extension><list> s w </list><supports> (red,*)(blue,7) </supports></extension>
    <extension><list> x[1][1] </list><conflicts> 3 </conflicts></extension></constraints></instance>`);
  const { names, intervals, constraints, symbols } = instance;
  for (const back of await readBack(formatXcsp(instance), parseXcsp, readXcsp, readXcspFile))
    expect(back).toMatchObject({ names, intervals, constraints, symbols });
});

it("random problems of tables", () => {
  for (const csp of range(40).map((seed) => createCsp(randomCsp(seed))))
    expect(parseXcsp(Buffer.concat([...formatXcsp(csp)])).domains).toEqual(csp.domains);
});

it("UAI, with weights beyond a double", async () => {
  for (const seed of range(40)) {
    const definition = { ...randomDefinition(seed, "extreme"), evidence: {} };
    for (const back of await readBack(formatUai(createModel(definition)), parseUai, readUai, readUaiFile))
      expect((await infer(back, { task: "pr" })).log10Z).toBeCloseTo(enumerate(definition).log10Z, 8);
  }
});

it.each([
  [{ vertices: 200, degree: 5 }],
  [{ vertices: 12, degree: 9 }],
  [{ vertices: 90, degree: 20, planted: true, colors: 3 }],
])("a regular graph has equal degrees: %j", (options) => {
  const { ends } = randomGraph({ ...options, ensemble: "regular" });
  const degrees = range(options.vertices).map((index) => ends.filter((end) => end === index + 1).length);
  expect(new Set(degrees)).toEqual(new Set([options.degree]));
});

it.each([4, 19])("a planted graph of degree %i has no edge within a class", (degree) => {
  const options = { vertices: 30, degree, planted: true, colors: 3 };
  const [{ edges, ends }, colors] = [randomGraph(options), hiddenColoring(options)];
  expect(
    range(edges).filter((edge) => colors[ends[2 * edge] - 1] !== colors[ends[2 * edge + 1] - 1]),
  ).toHaveLength(15 * degree);
});

it("3-XORSAT has models below its threshold of 0.918, and none above", async () => {
  const statusAt = async (alpha) => (await solve(randomXorSat({ variables: 40, alpha }))).status;
  expect([await statusAt(0.5), await statusAt(1.5)]).toEqual(["sat", "unsat"]);
});
