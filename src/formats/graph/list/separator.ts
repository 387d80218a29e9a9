// Guesses what separates the cells of a list, from its first rows. A first line such as "sep=;" decides. Otherwise the
// separator wins under which the most rows begin with two whole numbers, and then the one that splits the most rows.
// Splitting at any blanks and commas is the fallback.
import type { Line } from "../lines.js";
import { digitsOf, isNumeric } from "./cell-values.js";
import { LooseCells, SeparatedCells } from "./cells.js";
import type { Cells } from "./cells.js";
import { columnsByWords } from "./columns.js";

/** The separators in order of preference: a name is likelier to have a comma in it than a semicolon or a tab. */
const SEPARATORS = ["\t", ";", ",", "|"];
const NUMBER_WITH_COMMA = /^[-+]?\d[\d.]*,\d[\d.,]*(e[-+]?\d+)?%?$/i;
/** Two whole numbers with decimal commas, as in "1,0 2,0". */
const ENDS_WITH_COMMAS = /^\d+,0+\s+\d+,0+(\s|$)/;

/** The separator that a first line such as "sep=;" gives to Excel. */
export function declaredSeparator({ bytes, start, end }: Line): string | undefined {
  return /^"?sep=([\t -~])"?[\s,;]*$/i.exec(
    String.fromCharCode(...bytes.subarray(start, Math.min(end, start + 64))),
  )?.[1];
}

/** How well a way to split fits: the rows that have two cells, and those whose first two are whole numbers. */
function fitOf(cells: Cells, rows: readonly Line[]): { split: number; numbered: number } {
  const fit = { split: 0, numbered: 0 };
  for (const row of rows) {
    const texts = cells.split(row).texts.filter(Boolean);
    // A false split is skipped. It shows in a first cell that runs into NetworkX's attributes or a comment, leaves a
    // tuple open, or ends in another separator.
    if (texts.length < 2 || cells.quoteFault === "stray" || /\s(\{['"]|#\s)|\([^)]*$|[,;]$/.test(texts[0]))
      continue;
    fit.split++;
    if (digitsOf(texts[0]) && digitsOf(texts[1])) fit.numbered++;
  }
  return fit;
}

/** The rows split at blanks and commas, if that makes them a table of numbers. The first row may have another width. */
function looseNumbers(loose: Cells, rows: readonly Line[]): string[][] | undefined {
  const table = rows.map((row) => loose.split(row).texts);
  const width = table.at(-1)?.length ?? 0;
  // A first row of counts may have another width, unless its first cell is empty: ",0,1" is a header over a column of
  // indices.
  const isUniform = table.every(
    ({ length }, index) => length === width || (index === 0 && loose.split(rows[0]).startOf(0) === 0),
  );
  const isNumbered = table.every(
    (texts) => texts.length <= 3 && /^\d+ \d+$/.test(texts.slice(0, 2).join(" ")),
  );
  return width > 0 && isUniform && isNumbered ? table : undefined;
}

/**
 * Detects decimal commas in rows that blanks separate. Returns the first column that may have them: 2 if only weights
 * do, as in "1 2 0,5", and 0 if vertices may too. Returns undefined if commas may be separators. "1,2 5" is an edge
 * with a weight, so 0 needs a header or a row such as "1,0 2,0".
 */
function decimalCommasFrom(rows: readonly Line[]): number | undefined {
  const cells = new LooseCells(0);
  const withCommas = rows.filter(({ text }) => text.includes(","));
  if (withCommas.length === 0 || columnsByWords(rows[0].text.split(","))) return undefined;
  const titles = cells.split(rows[0]).texts;
  const hasHeader =
    titles.length > 2 &&
    rows[0] !== withCommas[0] &&
    !titles.some(isNumeric) &&
    rows.every((row) => cells.split(row).filled === titles.length);
  const from = hasHeader || withCommas.every(({ text }) => ENDS_WITH_COMMAS.test(text)) ? 0 : 2;
  const hasOnlyDecimals = ({ text }: Line): boolean =>
    text
      .replace(/\s#.*/, "")
      .split(/\s+/)
      .every((word, column) => !word.includes(",") || (column >= from && NUMBER_WITH_COMMA.test(word)));
  return 2 * withCommas.filter(hasOnlyDecimals).length > withCommas.length ? from : undefined;
}

/** The way to split the rows of a list, of which `rows` are the first. */
export function cellsFor(rows: readonly Line[]): Cells {
  const declared = rows.length > 0 ? declaredSeparator(rows[0]) : undefined;
  if (declared) return declared === " " ? new LooseCells() : new SeparatedCells(declared);
  const filled = rows.filter(({ text }) => !/^[\s,;|"]*$/.test(text));
  const uncommented = filled.filter(({ text }) => !/^c(\s|$)/i.test(text));
  const decimalsFrom = decimalCommasFrom(uncommented);
  const loose = new LooseCells(decimalsFrom);
  const [best] = SEPARATORS.filter((separator) => separator !== "," || decimalsFrom === undefined)
    .map((separator) => new SeparatedCells(separator))
    .map((cells) => ({ cells, ...fitOf(cells, filled) }))
    .sort((a, b) => b.numbered - a.numbered || b.split - a.split);
  const plain = filled.filter((row) => !row.beginsWithC);
  const agrees = (texts: string[], index: number): boolean =>
    texts.join("\n") === best.cells.split(plain[index]).texts.join("\n");
  const numbers = looseNumbers(loose, plain);
  const lacksCells = plain.some((row) => best.cells.split(row).count > best.cells.filled);
  if (numbers && !lacksCells) return numbers.every(agrees) && best.split > 0 ? best.cells : loose;
  if (best.split === 0 || 2 * best.split < uncommented.length) return loose;
  // Lists of numbers that were typed by hand mix blanks and commas.
  const short = filled.filter((row) => loose.split(row).count <= 3);
  return fitOf(loose, short).numbered > best.numbered ? loose : best.cells;
}
