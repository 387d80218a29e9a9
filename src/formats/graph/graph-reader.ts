import { CavityError } from "../../base/errors.js";
import type { Pausing } from "../../base/pace.js";
import type { Graph } from "../../problem/graph/graph.js";
import { concatenate, readWhole } from "../encoding.js";
import type { Reader } from "../encoding.js";
import { Leniency, warnOfUnknown } from "../leniency.js";
import type { ParseOptions } from "../leniency.js";
import { Edges } from "./edges.js";
import { GraphLines } from "./lines.js";

/** DIMACS's binary form begins with the length of its preamble on a line, and then that preamble. */
const BINARY_START = /^(\d{1,9})\r?\n(?=[cp])/;
const TELLING_BYTES = 12;

function binaryError(fault: string, line: number): CavityError {
  return new CavityError("input", `this graph in DIMACS's binary form ${fault}`, { line });
}

/** What follows the preamble: for each vertex, a bit for each up to itself, from the top bit of each byte. */
class Triangle {
  private row = 0;
  private column = 0;

  constructor(
    private readonly edges: Edges,
    private readonly vertices: number,
    private readonly line: number,
  ) {}

  write(bytes: Uint8Array): void {
    for (const byte of bytes) {
      if (this.row === this.vertices) throw binaryError("goes on after its last vertex", this.line);
      for (let bits = byte; bits !== 0; bits &= bits - 1) {
        const other = this.column + Math.clz32(bits & -bits) - 24;
        if (other > this.row) throw binaryError(`is damaged at vertex ${this.row + 1}`, this.line);
        this.edges.add(this.row + 1, other + 1, this.line);
      }
      if ((this.column += 8) > this.row) [this.row, this.column] = [this.row + 1, 0];
    }
  }

  end(): void {
    if (this.row < this.vertices)
      throw binaryError(`is cut short at vertex ${this.row + 1} of ${this.vertices}`, this.line);
  }
}

/** Graphs, as they are published. docs/formats.md lists what is accepted. */
export class GraphReader implements Reader<Graph> {
  private readonly edges: Edges;
  private readonly lines: GraphLines;
  /** The first bytes, until there are enough to tell the form. */
  private head: Uint8Array | undefined = new Uint8Array(0);
  /** The bytes that are left before the binary part, if there is one. */
  private textLeft = Infinity;
  private triangle: Triangle | undefined;

  constructor(options: ParseOptions = {}) {
    this.edges = new Edges(new Leniency(options));
    this.lines = new GraphLines(this.edges);
  }

  write(bytes: Uint8Array): void {
    if (!this.head) return this.pass(bytes);
    const head = concatenate(this.head, bytes);
    if (head.length < TELLING_BYTES) this.head = Uint8Array.from(head);
    else this.begin(head);
  }

  end(): Pausing<Graph> {
    if (this.head) this.begin(this.head);
    if (this.triangle) this.triangle.end();
    else if (this.textLeft < Infinity) throw binaryError("is cut short in its preamble", this.lines.line);
    else this.lines.end();
    return this.edges.graph();
  }

  private begin(head: Uint8Array): void {
    const [line = "", length = Infinity] =
      BINARY_START.exec(String.fromCharCode(...head.subarray(0, TELLING_BYTES))) ?? [];
    this.head = undefined;
    this.textLeft = Number(length);
    this.lines.line += +(line !== "");
    this.pass(head.subarray(line.length));
  }

  private pass(bytes: Uint8Array): void {
    if (this.triangle) return this.triangle.write(bytes);
    const text = bytes.subarray(0, Math.min(bytes.length, this.textLeft));
    this.lines.write(text);
    if ((this.textLeft -= text.length) > 0) return;
    this.lines.end();
    const { header } = this.edges;
    if (!header) throw binaryError('has no "p edge" line in its preamble', this.lines.line);
    this.triangle = new Triangle(this.edges, header.vertices, this.lines.line);
    this.triangle.write(bytes.subarray(text.length));
  }
}

/** Parses a graph that is in memory: DIMACS as text or in its binary form, or a list of edges. */
export function parseGraph(text: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): Graph {
  return readWhole(text, new GraphReader(warnOfUnknown(options)));
}
