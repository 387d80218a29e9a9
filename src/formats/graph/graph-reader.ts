import { checkOption } from "../../base/options.js";
import type { Pausing } from "../../base/pace.js";
import type { Graph } from "../../problem/graph/graph.js";
import { readWhole } from "../encoding.js";
import type { Reader } from "../encoding.js";
import { readerByHead } from "../held-readers.js";
import { checkLeniency, Leniency, warnOfUnknown } from "../leniency.js";
import { readStream } from "../stream.js";
import type { ByteSource, ReadOptions } from "../stream.js";
import { chooseReader } from "./choose-reader.js";
import { BINARY_START_BYTES, BinaryDimacsReader } from "./dimacs-binary.js";
import { Edges } from "./edges.js";
import { Head } from "./head.js";
import { LineSplitter } from "./lines.js";
import type { LineReader } from "./lines.js";
import { GRAPH_FILE_OPTIONS, streamOptions } from "./options.js";
import type { GraphParseOptions } from "./options.js";

/** Holds a text back until its head shows the format, and then gives all its lines to that format's reader. */
class TextReader implements Reader<Graph> {
  private readonly head = new Head();
  private readonly held: Uint8Array[] = [];
  private lines = new LineSplitter((line) => this.head.add(line));
  private reader: LineReader | undefined;

  constructor(private readonly options: GraphParseOptions) {}

  write(bytes: Uint8Array): void {
    this.lines.write(bytes);
    if (this.reader) return;
    // The piece is copied, since the caller may reuse its buffer.
    this.held.push(new Uint8Array(bytes));
    if (this.head.full) this.begin();
  }

  end(): Pausing<Graph> {
    if (!this.reader) this.lines.end();
    const reader = this.reader ?? this.begin();
    this.lines.end();
    return reader.end(Math.max(1, this.lines.count));
  }

  private begin(): LineReader {
    const reader = (this.reader = chooseReader(this.head, this.options));
    this.lines = new LineSplitter((line) => reader.read(line));
    for (const piece of this.held.splice(0)) this.lines.write(piece);
    return reader;
  }
}

/** Graphs, as they are published. docs/formats.md lists what is accepted. */
export class GraphReader implements Reader<Graph> {
  private readonly reader: Reader<Graph>;

  constructor(options: GraphParseOptions = {}) {
    checkLeniency(options);
    for (const name of GRAPH_FILE_OPTIONS) if (options[name] !== undefined) checkOption(name, options[name]);
    const mayBeBinary = ["auto", "dimacs"].includes(options.format ?? "auto");
    this.reader = readerByHead(BINARY_START_BYTES, (start) => {
      const binary = mayBeBinary ? BinaryDimacsReader.of(start, new Edges(new Leniency(options))) : undefined;
      return binary ?? new TextReader(options);
    });
  }

  write(bytes: Uint8Array): void {
    this.reader.write(bytes);
  }

  end(): Graph | Pausing<Graph> {
    return this.reader.end();
  }
}

/** Parses a graph that is in memory: DIMACS, METIS, Matrix Market, PACE, a shortest-path file or a list of edges. */
export function parseGraph(text: string | Uint8Array | ArrayBuffer, options: GraphParseOptions = {}): Graph {
  return readWhole(text, new GraphReader(warnOfUnknown(options, GRAPH_FILE_OPTIONS)));
}

/** Reads a graph of any size from a stream or a `File`, gzipped or not. */
export async function readGraph(
  source: ByteSource,
  options: GraphParseOptions & ReadOptions = {},
): Promise<Graph> {
  return readStream(source, new GraphReader(options), streamOptions(options));
}
