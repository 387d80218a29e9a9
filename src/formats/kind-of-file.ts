// Tells the kind of a problem or an answer from the start of its file. The readers judge whether it is well formed.
import { BANNER_START } from "./graph/matrix-market.js";
import { endingOf } from "./file-ending.js";
import { LIST_ENDINGS, METIS_ENDINGS } from "./graph/options.js";
import { otherFormatOf } from "./graph/other-formats.js";

export type KindName = "sat" | "maxsat" | "coloring" | "csp";

/** The kind is told from this many bytes at the start of a file. */
export const TELLING_BYTES = 1 << 22;

/** The start of a file as text. Without its zeros and its byte-order mark, UTF-16 or UTF-32 reads as ASCII. */
function headOf(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes.subarray(0, TELLING_BYTES));
  const hasMarks = text.includes("\0") || text.includes("\uFEFF");
  return (hasMarks ? text.replace(/[\0\uFEFF]+/g, "") : text).replace(/^\uFFFD+/, "");
}

/** Most formulas open with "p cnf" within this many bytes, which spares decoding all of TELLING_BYTES. */
const OPENING_BYTES = 1 << 12;
const OPENS_AS_FORMULA = /^(c\b.*\r?\n)*p cnf /;

/** Under "p wcnf", a line that gives a literal its weight shows a file for counting. */
const LITERAL_WEIGHT = /^[ \t]*(w\s+[-+]?\d|c\s+p\s+weight\s)/im;
const XOR_LINE = /^[ \t]*x[ \t]*([-+]?\d+[ \t]+)+0\s*$/im;
const GRAPH_ENDINGS = ["mtx", ...METIS_ENDINGS, ...LIST_ENDINGS];

/** The kind that a file's header, name or keywords give away. Bare numbers give nothing away. */
function declaredKind(name: string, text: string): KindName | undefined {
  const ending = endingOf(name);
  // A graph in a format that is not read goes to the graphs' reader, which refuses it by name.
  if (otherFormatOf(text.trimStart(), "") || BANNER_START.test(text.trimStart())) return "coloring";
  if (/^\s*<(?!\w+:\/\/)/.test(text) && !LIST_ENDINGS.includes(ending)) return "csp";
  const [, header = ""] = /^[ \t]*p\s+(\w*cnf|edges?\b|col\b|[a-z]+(?=[ \t]+\d+[ \t]+\d))/im.exec(text) ?? [];
  if (/^wcnf/i.test(header)) return LITERAL_WEIGHT.test(text) ? "sat" : "maxsat";
  if (header) return /nf/i.test(header) ? "sat" : "coloring";
  if (GRAPH_ENDINGS.includes(ending)) return "coloring";
  if (/\.wcnf(\.\w+)?$/i.test(name) || /^[ \t]*h[ \t]+([-+]?\d+\s+)*0\s*$/im.test(text)) return "maxsat";
  if (/\.cnf(\.\w+)?$/i.test(name) || XOR_LINE.test(text)) return "sat";
  return /^[ \t]*[enm]\s+\d/im.test(text) ? "coloring" : undefined;
}

export interface FileKind {
  readonly name: KindName;
  /** Whether the file holds bare numbers, which could be either clauses or edges. */
  readonly guessed: boolean;
}

export function kindOfFile(name: string, bytes: Uint8Array): FileKind {
  if (OPENS_AS_FORMULA.test(headOf(bytes.subarray(0, OPENING_BYTES)))) return { name: "sat", guessed: false };
  const text = headOf(bytes);
  const declared = declaredKind(name, text);
  if (declared) return { name: declared, guessed: false };
  const endsInZero = (line: string): boolean => /(^|\s)0\s*$/.test(line);
  const lines = text.match(/^[ \t]*(?!c(\s|$))[^\s#%].*/gim) ?? [];
  const uncommented = lines.filter((line) => !/^\s*c/i.test(line));
  const rows = uncommented.length > 0 ? uncommented : lines;
  if (!rows.some(endsInZero) && uncommented.some((line) => /[^-+\d\s]/.test(line)))
    return { name: "coloring", guessed: false };
  const likeClauses = rows.some((line) => /^[\s\d+]*-\d+(\s|$)/.test(line)) || rows.every(endsInZero);
  return { name: likeClauses ? "sat" : "coloring", guessed: true };
}

/**
 * The numbers of an answer that has the form of a colouring of two or more vertices, or undefined for another answer.
 * A model that ends in 0 never has that form. JSON that says it is a colouring gives "json".
 */
export function coloringIn(answer: Uint8Array): number[] | "json" | undefined {
  const text = headOf(answer);
  if (/^\s*\{/.test(text)) return /"colors"\s*:/.test(text) ? "json" : undefined;
  const lines = text.match(/^[ \t]*v\b.*/gim) ?? [];
  // The head of a long answer may end within a line.
  const whole = answer.length > TELLING_BYTES ? lines.slice(0, -1) : lines;
  if (whole.length < 2 || !whole.every((line) => /^\s*v\s+\d+\s+[1-9]\d*\s*$/i.test(line))) return undefined;
  return whole.flatMap((line) => line.trim().split(/\s+/).slice(1).map(Number));
}

/** Whether an answer claims a cost, and so answers MAX-SAT rather than SAT. */
export function claimsCost(answer: Uint8Array): boolean {
  const text = headOf(answer);
  return /^[ \t]*o\s/im.test(text) || (text.includes('"cost"') && /^(?![ \t]*c).*"cost"\s*:/im.test(text));
}
