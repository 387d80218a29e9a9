import { BLANK } from "./lines.js";
import type { Line } from "./lines.js";

/** A file's format and a list's layout are told from this many lines of each sort. */
const LINES_OF_A_SORT = 200;
const BYTES_OF_A_LINE = 1 << 16;
/** The "p" line of DIMACS and its kin. A list of names may have an edge "p q", but hardly with numbers after it. */
export const PROBLEM_LINE = /^p\s+(?:(?:edges?|col|w?cnf|inccnf)\b|[a-z]+\s+\d+\s+\d)/i;

/** The first lines of a file, from which its format is told. They do not depend on the pieces in which the file arrives. */
export class Head {
  /** The lines that begin with "#" or "%". */
  readonly marked: Line[] = [];
  /** The lines that are no comment in any format. */
  readonly content: Line[] = [];
  /** `content` and the lines that begin with "c", which are comments among numbers and edges among names. */
  readonly rows: Line[] = [];
  /** Whether further lines would tell nothing more. */
  full = false;

  add(line: Line): void {
    if (this.full || line.first === BLANK) return;
    const { marked, content, rows } = this;
    if (line.isMarked) {
      if (marked.length < LINES_OF_A_SORT) marked.push(line.copy(BYTES_OF_A_LINE));
    } else if (line.beginsWithC) {
      if (rows.length - content.length < LINES_OF_A_SORT) rows.push(line.copy(BYTES_OF_A_LINE));
    } else {
      const kept = line.copy(BYTES_OF_A_LINE);
      rows.push(kept);
      this.full = content.push(kept) === LINES_OF_A_SORT || PROBLEM_LINE.test(kept.text);
    }
  }
}
