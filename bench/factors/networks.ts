// Whole processes on a folder of UAI networks.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { infer, parseUai } from "../../dist/factors.js";
import type { Inference } from "../../dist/factors.js";
import { CAVITY, printTable, runProcess } from "../measure.js";

export interface Peer {
  readonly name: string;
  readonly command: string[];
}

const LIMIT_SECONDS = 60;

const networksIn = (folder: string): string[] => readdirSync(folder).filter((name) => name.endsWith(".uai"));

async function runInfer(
  file: string,
  ...flags: string[]
): Promise<{ result: Inference; flat: number[]; cost: string }> {
  const command = [...CAVITY, "infer", "{}", "--evidence", "{}.evid", "--json", ...flags];
  const { text, seconds, megabytes } = await runProcess(command, file, LIMIT_SECONDS);
  const result = JSON.parse(text);
  return {
    result,
    flat: result.marginals?.flat() ?? [],
    cost: `${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB`,
  };
}

/** The probabilities of a result in the format MAR, without the domain sizes between them. */
function marginalsIn(text: string): number[] | undefined {
  const numbers = /^MAR\s+([^]*)/m.exec(text)?.[1].trim().split(/\s+/).map(Number);
  if (!numbers) return undefined;
  const flat: number[] = [];
  for (let variable = 0, at = 1; variable < numbers[0]; variable++, at += 1 + numbers[at])
    flat.push(...numbers.slice(at + 1, at + 1 + numbers[at]));
  return flat;
}

const gapsOf = (a: number[], b: number[]): number[] => a.map((one, index) => Math.abs(one - b[index]));
const largestGap = (a: number[], b: number[]): string =>
  gapsOf(a, b)
    .reduce((most, gap) => Math.max(most, gap))
    .toExponential(0);

export async function compareMarginals(folder: string, peers: readonly Peer[]): Promise<void> {
  const rows = [];
  for (const name of networksIn(folder)) {
    const file = join(folder, name);
    const published = marginalsIn(readFileSync(`${file}.MAR`, "utf8")) ?? [];
    const { variables } = parseUai(readFileSync(file));
    /** The mean total variation distance. */
    const errorOf = (flat: number[]): string =>
      (gapsOf(flat, published).reduce((total, gap) => total + gap) / (2 * variables)).toFixed(4);
    const [auto, bp] = [await runInfer(file), await runInfer(file, "--method", "bp")];
    const row = [name, auto.result.exact ? largestGap(auto.flat, published) : "not exact", auto.cost];
    row.push(`${errorOf(bp.flat)}${bp.result.converged ? "" : ", not converged"}`);
    for (const { command } of peers) {
      const theirs = marginalsIn((await runProcess(command, file, LIMIT_SECONDS)).text);
      row.push(theirs ? `${errorOf(theirs)}, ${largestGap(theirs, bp.flat)} from bp` : "none");
    }
    rows.push(row);
  }
  const errors = ["bp", ...peers.map(({ name }) => name)].map((name) => `mean error of ${name}`);
  printTable(["network", "largest error of auto", "its cost", ...errors], rows);
}

/** A peer's assignment is the last line of its output that has a value for each variable, after any count. */
export async function compareAssignments(folder: string, peers: readonly Peer[]): Promise<void> {
  const rows = [];
  for (const name of networksIn(folder)) {
    const file = join(folder, name);
    const model = parseUai(readFileSync(file));
    const { result, cost } = await runInfer(file, "--task", "map");
    const row = [name, `${result.log10Value?.toFixed(4)}${result.exact ? ", exact" : ""}`, cost];
    for (const { command } of peers) {
      const lines = (await runProcess(command, file, LIMIT_SECONDS, "SIGINT")).text.match(/^[\d ]+$/gm) ?? [];
      const values = lines
        .map((line) => line.trim().split(/ +/).map(Number))
        .findLast(({ length }) => length >= model.variables);
      const weight =
        values && (await infer(model, { task: "pr", evidence: values.slice(-model.variables) })).log10Z;
      row.push(weight?.toFixed(4) ?? "none");
    }
    rows.push(row);
  }
  printTable(["network", "log₁₀ of the weight", "cost", ...peers.map(({ name }) => name)], rows);
}
