// Square grids with random fields, whose neighbours share one table that favours near values.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { range } from "../../dist/base/arrays.js";
import { Random } from "../../dist/base/random.js";
import { createModel, infer } from "../../dist/factors.js";
import { parseSolver, printTable, runProcess } from "../measure.js";
import type { Peer } from "./networks.ts";

/** The grid's coupling is below 0.35, at which BP orders on a grid of two values. */
const COUPLING = 0.3;
const GRIDS = [
  { side: 200, values: 2 },
  { side: 100, values: 16 },
];
/** A program's sweeps are multiplied by four until they add this long to its run. */
const LEAST_SECONDS = 3;
const LIMIT_SECONDS = 600;

interface Grid {
  readonly variables: number;
  readonly fields: Float32Array;
  readonly pairs: Int32Array;
  readonly table: number[];
}

function gridOf(side: number, values: number): Grid {
  const random = new Random(1);
  const variables = side * side;
  const fields = new Float32Array(variables * values).map(() => Math.exp(2 * random.next() - 1));
  const pairs = new Int32Array(4 * side * (side - 1));
  for (let variable = 0, at = 0; variable < variables; variable++) {
    for (const other of [(variable + 1) % side > 0 ? variable + 1 : variables, variable + side]) {
      if (other >= variables) continue;
      pairs[at++] = variable;
      pairs[at++] = other;
    }
  }
  const distance = (entry: number): number => Math.abs(Math.floor(entry / values) - (entry % values));
  const table = range(values ** 2).map((entry) => Math.exp(-2 * COUPLING * Math.sqrt(distance(entry))));
  return { variables, fields, pairs, table };
}

function asUai({ variables, fields, pairs, table }: Grid, values: number): string {
  const listed = (weights: ArrayLike<number>): string =>
    `${weights.length} ${Array.from(weights, (weight) => weight.toPrecision(6)).join(" ")}`;
  const [each, edges, shared] = [range(variables), range(pairs.length / 2), listed(table)];
  return [
    ...["MARKOV", variables, each.map(() => values).join(" "), variables + edges.length],
    ...each.map((variable) => `1 ${variable}`),
    ...edges.map((edge) => `2 ${pairs[2 * edge]} ${pairs[2 * edge + 1]}`),
    ...each.map((variable) => listed(fields.subarray(variable * values, (variable + 1) * values))),
    ...edges.map(() => shared),
  ].join("\n");
}

/** The difference between a short and a long run leaves out starting, reading and compiling. */
async function secondsPerSweep({ name, command }: Peer, file: string): Promise<number> {
  const secondsOf = async (sweeps: number): Promise<number> => {
    const words = command.map((word) => word.replaceAll("{sweeps}", `${sweeps}`));
    const { code, seconds } = await runProcess(words, file, LIMIT_SECONDS);
    if (code !== 0) throw new Error(`${name} failed`);
    return seconds;
  };
  const opening = Math.min(await secondsOf(2), await secondsOf(2));
  for (let sweeps = 16; ; sweeps *= 4) {
    const added = (await secondsOf(2 + sweeps)) - opening;
    if (added >= LEAST_SECONDS) return added / sweeps;
  }
}

export async function timeGrids(peers: readonly Peer[]): Promise<void> {
  const own = "cavity infer {} --method bp --tolerance 0 --sweeps {sweeps}";
  const programs = [parseSolver(`cavity=${own}`), parseSolver(`one thread=${own} --threads 1`), ...peers];
  const folder = mkdtempSync(join(tmpdir(), "cavity-grids-"));
  const rows = [];
  try {
    for (const { side, values } of GRIDS) {
      const [grid, file] = [gridOf(side, values), join(folder, "grid.uai")];
      writeFileSync(file, asUai(grid, values));
      const row = [`${values} values, ${side} × ${side}`];
      for (const program of programs)
        row.push(((1e9 * (await secondsPerSweep(program, file))) / grid.pairs.length).toFixed(1));
      rows.push(row);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(["ns for each edge and sweep", ...programs.map(({ name }) => name)], rows);
}

export async function timeMillion(engine: "cpu" | "gpu"): Promise<void> {
  const start = performance.now();
  const { variables, fields, pairs, table } = gridOf(1000, 2);
  const domains = new Int32Array(variables).fill(2);
  const factors = [
    { scope: domains.map((_, variable) => variable), arity: 1, table: fields },
    { scope: pairs, arity: 2, table },
  ];
  const { converged, sweeps } = await infer(createModel({ domains, factors }), { engine });
  const [seconds, megabytes] = [
    (performance.now() - start) / 1000,
    process.resourceUsage().maxRSS * 1.024e-3,
  ];
  printTable(
    ["engine", "converged", "sweeps", "seconds, with building the model", "peak MB"],
    [[engine, converged, sweeps, seconds.toFixed(2), Math.round(megabytes)]],
  );
}
