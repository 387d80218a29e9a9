// DIMACS's binary form: the length of a preamble on a line, that preamble as text, and a triangle of bits.
import { CavityError } from "../../base/errors.js";
import type { Pausing } from "../../base/pace.js";
import type { Graph } from "../../problem/graph/graph.js";
import type { Reader } from "../encoding.js";
import { DimacsReader } from "./dimacs.js";
import type { Edges } from "./edges.js";
import { LineSplitter } from "./lines.js";

const BINARY_START = /^(\d{1,9})\r?\n(?=[cp])/;
/** The binary form is told from this many bytes. */
export const BINARY_START_BYTES = 12;

function binaryError(fault: string, line: number): CavityError {
  return new CavityError("input", `this graph in DIMACS's binary form ${fault}`, { line });
}

/**
 * The adjacency matrix that follows the preamble. Each vertex has a bit for every vertex up to itself, starting from
 * the top bit of a byte.
 */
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

export class BinaryDimacsReader implements Reader<Graph> {
  private readonly preamble: DimacsReader;
  private readonly lines = new LineSplitter((line) => this.preamble.read(line), 1);
  private triangle: Triangle | undefined;

  private constructor(
    private readonly edges: Edges,
    /** The bytes that are left of the first line, and of the preamble. */
    private firstLineLeft: number,
    private preambleLeft: number,
  ) {
    this.preamble = new DimacsReader(edges);
  }

  /** A reader for the whole file, or undefined if its first bytes are not those of the binary form. */
  static of(start: Uint8Array, edges: Edges): BinaryDimacsReader | undefined {
    const found = BINARY_START.exec(String.fromCharCode(...start.subarray(0, BINARY_START_BYTES)));
    return found ? new BinaryDimacsReader(edges, found[0].length, Number(found[1])) : undefined;
  }

  write(piece: Uint8Array): void {
    if (this.triangle) return this.triangle.write(piece);
    const bytes = piece.subarray(this.firstLineLeft);
    this.firstLineLeft -= piece.length - bytes.length;
    const text = bytes.subarray(0, this.preambleLeft);
    this.lines.write(text);
    if ((this.preambleLeft -= text.length) > 0) return;
    this.lines.end();
    const { header } = this.edges;
    if (!header) throw binaryError('has no "p edge" line in its preamble', this.lines.count);
    this.triangle = new Triangle(this.edges, header.vertices, this.lines.count);
    this.triangle.write(bytes.subarray(text.length));
  }

  end(): Pausing<Graph> {
    if (!this.triangle) throw binaryError("is cut short in its preamble", this.lines.count);
    this.triangle.end();
    return this.preamble.end(this.lines.count);
  }
}
