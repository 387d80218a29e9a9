// The public extras for Node: reading files. Each function takes a path or a stream, in any encoding and compression that
// the command line takes.
import { CnfReader } from "./formats/cnf-reader.js";
import { readFile } from "./formats/files/read-file.js";
import type { FileSource } from "./formats/files/read-file.js";
import { GraphReader } from "./formats/graph/graph-reader.js";
import { streamOptions } from "./formats/graph/options.js";
import type { GraphParseOptions } from "./formats/graph/options.js";
import type { ReadOptions } from "./formats/stream.js";
import { UaiReader } from "./formats/uai/model-reader.js";
import { WcnfReader } from "./formats/wcnf-reader.js";
import type { XcspInstance } from "./formats/xcsp/xcsp-reader.js";
import type { Formula } from "./problem/cnf/formula.js";
import type { WeightedFormula } from "./problem/cnf/weighted.js";
import type { FactorModel } from "./problem/factors/model.js";
import type { Graph } from "./problem/graph/graph.js";

/** A path's ending decides between two readings of some files. */
function named<Options extends ReadOptions>(source: FileSource, options: Options): Options {
  return typeof source === "string" || source instanceof URL
    ? { fileName: String(source), ...options }
    : options;
}

/** Reads DIMACS CNF from a path or a stream, in any encoding and compression that the command line takes. */
export async function readCnfFile(source: FileSource, options: ReadOptions = {}): Promise<Formula> {
  return readFile(source, new CnfReader(options), options);
}

/** As `readCnfFile`, for WCNF. */
export async function readWcnfFile(source: FileSource, options: ReadOptions = {}): Promise<WeightedFormula> {
  return readFile(source, new WcnfReader(named(source, options)), options);
}

/** As `readCnfFile`, for a graph in any format that `parseGraph` takes. */
export async function readGraphFile(
  source: FileSource,
  options: GraphParseOptions & ReadOptions = {},
): Promise<Graph> {
  return readFile(source, new GraphReader(named(source, options)), streamOptions(options));
}

/** As `readCnfFile`, for XCSP3. */
export async function readXcspFile(source: FileSource, options: ReadOptions = {}): Promise<XcspInstance> {
  const { XcspReader } = await import("./formats/xcsp/xcsp-reader.js");
  return readFile(source, new XcspReader(), options);
}

/** As `readCnfFile`, for a model in the UAI format. */
export async function readUaiFile(source: FileSource, options: ReadOptions = {}): Promise<FactorModel> {
  return readFile(source, new UaiReader(options), options);
}
