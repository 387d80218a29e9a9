import type { ParseOptions } from "../leniency.js";

export const GRAPH_FILE_OPTIONS = ["format", "names"] as const;

/** How to read a graph whose file leaves a choice. */
export interface GraphChoices {
  /**
   * By default the format is told from the contents. The first row of a list is an edge under "edges", the columns'
   * titles under "header-edges", and the numbers of vertices and edges under "counts-edges".
   */
  readonly format?:
    "auto" | "dimacs" | "metis" | "mtx" | "pace" | "sp" | "edges" | "header-edges" | "counts-edges";
  /** Take the numbers in a list of edges as names, so that numbers which no edge has are not vertices. */
  readonly names?: boolean;
}

export interface GraphParseOptions extends ParseOptions, GraphChoices {}

/** The options without those that only a graph's reader takes. */
export function streamOptions<Options extends GraphChoices>(options: Options): Options {
  return { ...options, format: undefined, names: undefined };
}

export const METIS_ENDINGS = ["graph", "metis", "mgraph", "chaco"];
/** Lists of edges as graph libraries and collections save them, which is without a header row. */
export const BARE_LIST_ENDINGS = ["edges", "edgelist", "el", "ncol"];
export const LIST_ENDINGS = [...BARE_LIST_ENDINGS, "csv", "tsv"];
