// Each kind of problem, behind one face.
import { formatModel, maxsat, parseCnf, parseWcnf, randomKSat, solve } from "cavity-sat";
import type {
  Formula,
  MaxSatOptions,
  ParseOptions,
  SolveOptions,
  SolveResult,
  WeightedFormula,
} from "cavity-sat";
import { color, parseGraph, parseXcsp, solveCsp } from "cavity-sat/tokens";
import type { ColorOptions } from "cavity-sat/tokens";
import { kindOfFile } from "./kind-of-file.js";
import type { Ending, SolveJob, Subject } from "./protocol.js";
import { shadesOfModel, shadesOfValues } from "./shades.js";
import { unpack } from "./unpack.js";

export interface Found extends Omit<Ending, "seconds" | "threads"> {
  /** Of the solution, given the last picture before it. */
  readonly shades?: (before: Uint8Array | undefined) => Uint8Array;
}

export interface Problem extends Subject {
  /** Absent where only the best assignment is asked for. */
  readonly solve?: (options: SolveOptions) => Promise<Found>;
  readonly optimise?: (options: MaxSatOptions) => Promise<Found>;
}

function summaryOf({
  status,
  reason,
  engine,
  adapter,
  stats,
}: Omit<Found, "shades"> & Pick<SolveResult, "seed">): Found {
  return { status, reason, engine, adapter, stats };
}

function solutionOf(lines: Iterable<BlobPart>, shades: Found["shades"]): Partial<Found> {
  return { answer: new Blob([...lines]), shades };
}

function weighted(formula: WeightedFormula): Problem {
  return {
    kind: "weighted",
    variables: formula.variables,
    constraints: formula.clauses,
    async optimise(options) {
      const result = await maxsat(formula, options);
      if (!("model" in result)) return summaryOf(result);
      const { cost, model } = result;
      const optimal = result.status === "optimum";
      const bits = model.map((literal) => Number(literal > 0)).join("");
      return {
        ...summaryOf({ ...result, status: "sat" }),
        best: { cost, optimal },
        ...solutionOf([`o ${cost}\ns ${optimal ? "OPTIMUM FOUND" : "SATISFIABLE"}\nv ${bits}\n`], () =>
          shadesOfModel(model, undefined),
        ),
      };
    },
  };
}

function plain(formula: Formula): Problem {
  return {
    ...weighted(formula),
    kind: "formula",
    // MAX-SAT has no meaning for a file that asks several questions.
    ...(formula.cubes && { optimise: undefined }),
    async solve(options) {
      const result = await solve(formula, options);
      if (result.status !== "sat") return summaryOf(result);
      const { model } = result;
      return {
        ...summaryOf(result),
        ...solutionOf(["s SATISFIABLE\n", ...formatModel(model)], (before) => shadesOfModel(model, before)),
      };
    },
  };
}

function graph(bytes: Uint8Array, parsing: ParseOptions, colors: number): Problem {
  const read = parseGraph(bytes, parsing);
  return {
    kind: "graph",
    variables: read.vertices,
    constraints: read.edges,
    async solve(options) {
      const result = await color(read, colors, { ...options, onSnapshot: undefined } as ColorOptions);
      if (result.status !== "sat") return summaryOf(result);
      const lines = result.colors.map((own, index) => `v ${index + (read.firstVertex ?? 1)} ${own}\n`);
      return {
        ...summaryOf(result),
        ...solutionOf(["s SATISFIABLE\n", lines.join("")], () => shadesOfValues(result.colors)),
      };
    },
  };
}

function valueAt(intervals: readonly (readonly [number, number])[], place: number): number {
  for (const [low, high] of intervals) {
    if (place <= high - low) return low + place;
    place -= high - low + 1;
  }
  return NaN;
}

function tables(bytes: Uint8Array): Problem {
  const instance = parseXcsp(bytes);
  return {
    kind: "tables",
    variables: instance.names.length,
    constraints: instance.constraints.length,
    async solve(options) {
      const result = await solveCsp(instance, { ...options, onSnapshot: undefined } as SolveOptions);
      if (result.status !== "sat") return summaryOf(result);
      const values = result.values.map((place, variable) => valueAt(instance.intervals[variable], place));
      const text = `s SATISFIABLE\nv <instantiation> <list> ${instance.names.join(" ")} </list> <values> ${values.join(" ")} </values> </instantiation>\n`;
      return { ...summaryOf(result), ...solutionOf([text], () => shadesOfValues(result.values)) };
    },
  };
}

export async function problemOf(
  { source, colors = 3 }: SolveJob,
  onWarning?: (text: string) => void,
): Promise<Problem> {
  if (!("blob" in source)) return plain(randomKSat(source));
  const bytes = await unpack(source.blob);
  const parsing = { relaxed: source.relaxed, onWarning };
  switch (kindOfFile(source.name, bytes)) {
    case "formula":
      return plain(parseCnf(bytes, parsing));
    case "weighted":
      return weighted(parseWcnf(bytes, parsing));
    case "graph":
      return graph(bytes, parsing, colors);
    case "tables":
      return tables(bytes);
  }
}
