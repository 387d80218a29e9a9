// Formats of graphs that cavity does not read. Most would pass for a list of edges between odd names, so they are
// detected and refused by name.
import { foreignAdvice } from "../foreign.js";
import type { Head } from "./head.js";

/** Each format's name, a pattern for the start of its text, and the endings of files that only a name gives away. */
const OTHER_FORMATS: [name: string, start: RegExp | undefined, endings?: string[]][] = [
  ["GraphML", /^(?=<)[^]*<(\w+:)?graphml\b/i],
  ["GEXF", /^(?=<)[^]*<gexf\b/i],
  ["XGMML or GXL", /^(?=<)[^]*<(graph|gxl)[\s>]/i],
  ["GML", /^((Creator|Version|comment)\s.*\n)*graph\s*\[/i],
  [
    "Graphviz's DOT",
    /^(\/\/.*\n|\/\*[^]*?\*\/\s*)*(strict\s+)?(di)?graph(\s+("[^"]*"|[^\s{]+))?\s*\{(?!['}]\S)/i,
  ],
  ["Pajek", /^\*(vertices|network)\b/i],
  ["GDF", /^nodedef>/i],
  ["UCINET's DL", /^dl[\s,]+n[mr]?\s*=/i],
  ["LEDA", /^LEDA\.GRAPH/],
  ["Tulip", /^\(tlp\s/],
  ["Ligra's adjacency format", /^(Weighted)?AdjacencyGraph\n/],
  ["SteinLib's STP", /^(33D32945\b|SECTION\s+(Graph|Comment)\n)/i],
  ["TSPLIB", /^(NAME|TYPE|COMMENT)\s*:[^]*^DIMENSION\s*:/m],
  ["JSON", /^(\{\s*"[^"\n]*"\s*:|\[\s*[[{])/],
  ["a PACE hypergraph", /^(c.*\n)*p\s+(hs|htd)\s+\d+\s+\d/i],
  ["a PACE tree decomposition", /^(c.*\n)*s\s+td\s+\d+\s+\d+\s+\d/i],
  ["a DIMACS flow problem", /^(c.*\n)*p\s+(max|min|asn)\s+\d+\s+\d/i],
  ["graph6 or sparse6", /^>>(di)?(graph|sparse)6<</, ["g6", "s6", "d6"]],
  ["Cytoscape's SIF", undefined, ["sif"]],
  ["the Trivial Graph Format", undefined, ["tgf"]],
  ["an adjacency list", undefined, ["adjlist"]],
  ["an hMETIS hypergraph", undefined, ["hgr"]],
];
/** A format shows within this many characters. */
const TELLING_CHARACTERS = 1 << 14;

/** The name of the format that a text's start shows, if that is a format of graphs which is not read. */
export function otherFormatOf(text: string, ending: string): string | undefined {
  const start = text.slice(0, TELLING_CHARACTERS);
  return OTHER_FORMATS.find(([, pattern, endings]) => pattern?.test(start) || endings?.includes(ending))?.[0];
}

/** Throws if the file is a graph in a format that is not read, or no graph at all. */
export function refuseOtherFormats({ rows, content }: Head, ending: string): void {
  const first = content.at(0);
  if (!first) return;
  const name = otherFormatOf(rows.map(({ text }) => `${text}\n`).join(""), ending);
  if (name) throw first.error(`this is ${name}, which is not read: save the graph as a list of edges`);
  // "x1 x2" and "h 3" are edges between names, unless they end as a clause does.
  const advice = /^[xh](?!.*\s.*\s0$)/i.test(first.text) ? undefined : foreignAdvice(first.text, "graph");
  if (advice) throw first.error(advice);
}
