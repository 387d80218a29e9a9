import { TextWriter } from "../../formats/text-writer.js";
import { toDimacs } from "../../problem/cnf/factor-graph.js";

/** A DRAT proof in its text form, passed on in chunks. */
export class Proof {
  private readonly writer = new TextWriter();

  /** `origins` gives each variable's number in the user's formula, as in `FactorGraph`. */
  constructor(
    private readonly onChunk: (chunk: Uint8Array) => void,
    private readonly origins?: Int32Array,
  ) {}

  add(literals: Iterable<number>): void {
    for (const literal of literals) {
      this.writer.integer(toDimacs(this.origins ? 2 * this.origins[literal >> 1] + (literal & 1) : literal));
      this.writer.text(" ");
    }
    this.writer.text("0\n");
    if (this.writer.full) this.flush();
  }

  remove(literals: Iterable<number>): void {
    this.writer.text("d ");
    this.add(literals);
  }

  /** Ends the proof with the empty clause. */
  conclude(): void {
    this.add([]);
    this.flush();
  }

  private flush(): void {
    if (this.writer.length > 0) this.onChunk(this.writer.take());
  }
}
