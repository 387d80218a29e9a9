import { CavityError, quote } from "../base/errors.js";
import { HARD, MOST_WEIGHT } from "../problem/cnf/weighted.js";
import type { WeightedFormula } from "../problem/cnf/weighted.js";
import { CnfReader } from "./cnf-reader.js";
import { readWhole } from "./encoding.js";
import { warnOfUnknown } from "./leniency.js";
import type { ParseOptions } from "./leniency.js";

/** WCNF in both of the MaxSAT Evaluation's forms, and plain CNF. docs/formats.md lists what is accepted. */
export class WcnfReader extends CnfReader {
  private weights = new BigInt64Array(16);
  private weighed = 0;
  /** A weight of this or more marks a hard clause. */
  private top: bigint | undefined;
  private lineBroken = false;

  constructor(options: ParseOptions = {}) {
    super(options);
    this.scanner.leads = {
      read: (word) => this.addWeight(this.weightOf(word)),
      breakLine: () => this.breakLine(),
    };
  }

  override end(): WeightedFormula {
    const formula = super.end();
    if (!this.scanner.leads) return formula;
    if (this.weighed === 0 && !this.hasHeader)
      this.leniency.warn("the file is empty", "it is the formula without clauses");
    if (this.weighed > formula.clauses)
      this.leniency.doubt(
        "the last weight has no clause, so the file may be cut short",
        "it is ignored",
        this.scanner.line,
      );
    return { ...formula, weights: this.weights.subarray(0, formula.clauses) };
  }

  protected override readText(text: string): void {
    const { scanner } = this;
    const { line } = scanner;
    const weighted = /^p\s+wcnf\b/i.test(text);
    if (weighted || /^p\s+cnf\b/i.test(text)) {
      if (this.weighed > 0 && !this.hasHeader)
        throw new CavityError("input", "the header comes after a clause", { line });
      if (!weighted) scanner.leads = undefined;
    }
    if (text === "%" && scanner.leads) throw new CavityError("input", '"%" is not a weight', { line });
    if (!weighted) return super.readText(text);
    const header = /^p\s+wcnf\s+(\d+\s+\d+)(?:\s+(\d+))?(\s+c(\s.*)?)?$/i.exec(text);
    if (!header)
      throw new CavityError("input", `expected "p wcnf VARIABLES CLAUSES [TOP]", not ${quote(text)}`, {
        line,
      });
    super.readText(`p cnf ${header[1]}`);
    this.top = header[2] ? BigInt(header[2]) : undefined;
  }

  private weightOf(word: string): bigint {
    if (word === "h" || word === "H") return HARD;
    const { line } = this.scanner;
    if (!/^\+?\d+$/.test(word)) {
      const fault = !Number.isFinite(Number(word))
        ? "is not a weight"
        : word.startsWith("-")
          ? "is a negative weight"
          : "is not a whole number in digits, as a weight must be";
      const hint = /^-\d+$/.test(word) && !this.hasHeader ? '; plain CNF needs its "p cnf" header here' : "";
      throw new CavityError("input", `${quote(word)} ${fault}${hint}`, { line });
    }
    const weight = BigInt(word);
    if (this.top !== undefined && weight >= this.top) return HARD;
    if (weight > MOST_WEIGHT)
      throw new CavityError("input", `the weight ${quote(word)} is past the limit of 2^63 - 1`, { line });
    return weight;
  }

  private addWeight(weight: bigint): void {
    if (this.weighed === this.weights.length) {
      const larger = new BigInt64Array(2 * this.weighed);
      larger.set(this.weights);
      this.weights = larger;
    }
    this.weights[this.weighed++] = weight;
  }

  /** If a 0 is missing, the next line's weight would pass for a literal. */
  private breakLine(): void {
    if (!this.lineBroken)
      this.leniency.doubt(
        "the line's clause does not end in 0",
        "it goes on in the next line",
        this.scanner.line,
      );
    this.lineBroken = true;
  }
}

/** Parses WCNF, with or without a header, or plain CNF. It takes the same strings and bytes as `parseCnf`. */
export function parseWcnf(
  text: string | Uint8Array | ArrayBuffer,
  options: ParseOptions = {},
): WeightedFormula {
  return readWhole<WeightedFormula>(text, new WcnfReader(warnOfUnknown(options)));
}
