// A colouring as lines "v VERTEX COLOR", with the vertices numbered or named as in the graph's file. A name that has
// a blank, a quote or an invisible character is written as a JSON string.
import { quote } from "../../base/errors.js";
import { RANGE_SIZE } from "../../base/pace.js";
import type { Graph } from "../../problem/graph/graph.js";
import { formatPairs } from "../graph/graph-writer.js";
import { answerError, answerLines, integerOf, integersIn, jsonFields, textOf } from "./answer-file.js";

const NAMED_LINE = /^v\s+("(?:[^"\\]|\\.)*"|[^"\s].*?)\s+(\S+)$/is;

function formatName(name: string): string {
  if (!/[\s"\p{Cc}\p{Cf}]/u.test(name)) return name;
  const escape = (text: string): string =>
    text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return JSON.stringify(name).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escape);
}

export function* formatColoring(
  { vertices, firstVertex, names }: Pick<Graph, "vertices" | "firstVertex" | "names">,
  coloring: readonly number[],
): Generator<string | Uint8Array> {
  if (!names) {
    yield* formatPairs("v", vertices, (index) => [index + (firstVertex ?? 1), coloring[index]]);
    return;
  }
  for (let start = 0; start < vertices; start += RANGE_SIZE) {
    const piece = names.slice(start, start + RANGE_SIZE);
    yield piece.map((name, index) => `v ${formatName(name)} ${coloring[start + index]}\n`).join("");
  }
}

/** A vertex's number or name, and its colour, as an answer gives them. */
interface Entry {
  readonly vertex: number | string;
  readonly color: number;
  readonly line?: number;
}

function parseName(written: string, line: number): string {
  try {
    return written.startsWith('"') ? (JSON.parse(written) as string) : written;
  } catch {
    throw answerError(`${quote(written)} is not a name in JSON's quotes`, line);
  }
}

function* entriesOfText(answer: Uint8Array, { names }: Graph): Generator<Entry> {
  for (const { text, words, line } of answerLines(answer)) {
    const [vertex, color] = names ? (NAMED_LINE.exec(text)?.slice(1) ?? []) : words.length === 2 ? words : [];
    if (!vertex)
      throw answerError(`expected "v VERTEX COLOR", not ${quote(["v", ...words].join(" "))}`, line);
    yield { vertex: (names ? parseName : integerOf)(vertex, line), color: integerOf(color, line), line };
  }
}

function entriesOfJson(names: unknown, colors: readonly number[]): Entry[] {
  if (
    !Array.isArray(names) ||
    names.length !== colors.length ||
    names.some((name) => typeof name !== "string")
  )
    throw answerError('"names" must be a list of one text for each colour');
  return colors.map((color, index) => ({ vertex: names[index] as string, color }));
}

function coloringOf(entries: Iterable<Entry>, { vertices, firstVertex, names }: Graph): Float64Array {
  const coloring = new Float64Array(vertices).fill(NaN);
  let indices: Map<unknown, number> | undefined;
  let position = 0;
  const indexOf = (vertex: number | string): number => {
    if (!names) return /^\d+$/.test(String(vertex)) ? Number(vertex) - (firstVertex ?? 1) : -1;
    // An answer in the graph's own order needs no table of the names.
    if (names[position++] === vertex) return position - 1;
    return (indices ??= new Map(names.map((name, index) => [name, index]))).get(vertex) ?? -1;
  };
  for (const { vertex, color, line } of entries) {
    const index = indexOf(vertex);
    const isKnown = index >= 0 && index < vertices;
    if (!isKnown || !Number.isNaN(coloring[index])) {
      const shown = typeof vertex === "string" ? quote(vertex) : vertex;
      throw answerError(
        isKnown ? `vertex ${shown} is given twice` : `the graph has no vertex ${shown}`,
        line,
      );
    }
    coloring[index] = color;
  }
  return coloring;
}

/** The colour of each vertex in order, or NaN for a vertex that the answer leaves out. */
export function readColoring(answer: Uint8Array, graph: Graph): Float64Array {
  const fields = jsonFields(answer, "colors");
  if (!fields) return coloringOf(entriesOfText(answer, graph), graph);
  const colors = integersIn(fields, "colors");
  if (colors.length !== graph.vertices) {
    const advice = fields.names && !graph.names ? "; was it found with --names?" : "";
    throw answerError(`the answer has ${colors.length} colours for ${graph.vertices} vertices${advice}`);
  }
  return fields.names === undefined
    ? Float64Array.from(colors)
    : coloringOf(entriesOfJson(fields.names, colors), graph);
}

const FIXED_LINE = /^(?:v\s+(?=\S+[\s,;]+\S))?("(?:[^"\\]|\\.)*"|[^"\s].*?)[\s,;]+([-+]?\d+)$/is;
const FIXED_COMMENT = /^(#|$|s\s+satisfiable$|c($|\s+(?![-+]?\d+$)))/i;

function* fixedEntries(file: Uint8Array, { names }: Graph): Generator<Entry> {
  for (const [index, raw] of textOf(file)
    .split(/\r\n?|\n/)
    .entries()) {
    const [text, line] = [raw.trim().replace(/(?<=\d)\s+#[^"]*$/, ""), index + 1];
    // A line such as "c 2" gives a colour to a vertex named c.
    if (FIXED_COMMENT.test(text) || (!names && /^c\s/i.test(text))) continue;
    const [vertex, written] = FIXED_LINE.exec(text)?.slice(1) ?? [];
    if (!vertex) throw answerError(`expected "VERTEX COLOR", not ${quote(text)}`, line);
    const color = integerOf(written, line);
    if (color < 1) throw answerError(`colours count from 1, and this one is ${color}`, line);
    yield { vertex: (names ? parseName : integerOf)(vertex, line), color, line };
  }
}

/** Colours for some vertices, in the lines of an answer or as bare lines "VERTEX COLOR". The other vertices get 0. */
export function readFixedColors(file: Uint8Array, graph: Graph): Float64Array {
  return coloringOf(fixedEntries(file, graph), graph).map((color) => color || 0);
}
