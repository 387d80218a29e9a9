// Tells a graph's format from the head of its file, and makes the reader for it.
import { Leniency } from "../leniency.js";
import { DimacsReader } from "./dimacs.js";
import { Edges } from "./edges.js";
import { PROBLEM_LINE } from "./head.js";
import type { Head } from "./head.js";
import type { LineReader } from "./lines.js";
import { ListReader } from "./list/list-reader.js";
import { BANNER_START, MatrixMarketReader } from "./matrix-market.js";
import { MetisOrListReader } from "./metis-or-list.js";
import { METIS_HEADER, MetisReader } from "./metis.js";
import { endingOf } from "../file-ending.js";
import type { GraphParseOptions } from "./options.js";
import { refuseOtherFormats } from "./other-formats.js";
import { PaceReader } from "./pace.js";
import { ShortestPathReader } from "./shortest-path.js";

/** The formats whose vertices are numbered, by the names that the option `format` gives them. */
const NUMBERED = {
  dimacs: DimacsReader,
  metis: MetisReader,
  mtx: MatrixMarketReader,
  pace: PaceReader,
  sp: ShortestPathReader,
};
type Numbered = keyof typeof NUMBERED;

/** The format that a banner, a header or the letters that begin the lines give away. */
function declaredFormat({ marked, content, rows }: Head): Numbered | undefined {
  const start = content.at(0)?.number ?? Infinity;
  if (marked.some(({ text, number }) => number < start && BANNER_START.test(text))) return "mtx";
  const texts = content.map(({ text }) => text);
  const header = texts.find((text) => PROBLEM_LINE.test(text));
  if (header)
    return /^p\s+(edges?|col|w?cnf|inccnf)\b/i.test(header)
      ? "dimacs"
      : /^p\s+sp\b/i.test(header)
        ? "sp"
        : "pace";
  if (texts.length === 0) return rows.every(({ text }) => /^c(\s|$)/i.test(text)) ? "dimacs" : undefined;
  const most = (pattern: RegExp): boolean =>
    2 * texts.filter((text) => pattern.test(text)).length > texts.length;
  const hasCounts = /^[nm]\s+\d+$/i.test(texts[0]) && most(/^([nm]\s+\d+$|(e\s+)?\d+[\s,]+\d)/i);
  if (hasCounts || most(/^e\s+\+?\d+\s+\+?\d/i)) return "dimacs";
  return most(/^a\s+\d+\s+\d+\s+\S+$/i) ? "sp" : undefined;
}

export function chooseReader(head: Head, options: GraphParseOptions): LineReader {
  const { format = "auto", names, fileName } = options;
  const leniency = new Leniency(options);
  const ending = endingOf(fileName);
  const declared = format === "auto" ? declaredFormat(head) : format;
  refuseOtherFormats(head, declared ? "" : ending);
  if (declared && declared in NUMBERED) {
    if (names) leniency.advise("--names is for lists of edges, so this graph keeps its numbers");
    return new NUMBERED[declared as Numbered](new Edges(leniency));
  }
  const makeList = (): ListReader => new ListReader(head, new Edges(leniency), options);
  if (declared || !METIS_HEADER.test(head.content.at(0)?.text ?? "")) return makeList();
  return new MetisOrListReader(new MetisReader(new Edges(leniency)), makeList(), ending);
}
