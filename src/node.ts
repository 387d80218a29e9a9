// The public extras for Node: reading files.
import { readFile } from "./formats/files/read-file.js";
import type { FileSource } from "./formats/files/read-file.js";
import { CnfReader } from "./formats/cnf-reader.js";
import type { ReadOptions } from "./formats/stream.js";
import type { Formula } from "./problem/cnf/formula.js";

/** Reads DIMACS CNF from a path or a stream, in any encoding and compression that the command line takes. */
export async function readCnfFile(source: FileSource, options: ReadOptions = {}): Promise<Formula> {
  return readFile(source, new CnfReader(options), options);
}
