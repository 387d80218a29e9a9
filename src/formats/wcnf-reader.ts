import { CavityError, quote } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { isLess, parseDecimal } from "../problem/cnf/decimal.js";
import type { Decimal } from "../problem/cnf/decimal.js";
import { MOST_PLACES, MOST_WEIGHT } from "../problem/cnf/weighted.js";
import type { WeightedFormula } from "../problem/cnf/weighted.js";
import { CnfReader } from "./cnf-reader.js";
import { readWhole } from "./encoding.js";
import { warnOfUnknown } from "./leniency.js";
import type { ParseOptions } from "./leniency.js";
import { readStream } from "./stream.js";
import type { ByteSource, ReadOptions } from "./stream.js";
import { WeightList } from "./weight-list.js";

const LARGEST: Decimal = { units: MOST_WEIGHT, places: 0 };
const SMALLEST: Decimal = { units: -MOST_WEIGHT, places: 0 };
/** The scanner cuts a word off at this length. */
const CUT_LENGTH = 200;

/** WCNF in both of the MaxSAT Evaluation's forms, and plain CNF. docs/formats.md lists what is accepted. */
export class WcnfReader extends CnfReader {
  private readonly weights = new WeightList();
  /** A weight of this or more marks a hard clause. */
  private top: Decimal | undefined;
  /** Whether the file's name or some weight shows that this is not plain CNF that lacks its header. */
  private surelyWeighted: boolean;
  private lineBroken = false;

  constructor(options: ParseOptions = {}) {
    super(options);
    this.surelyWeighted = /\.wcnf(\.\w+)?$/i.test(options.fileName ?? "");
    this.scanner.leads = {
      read: (word) => this.addWeight(word),
      breakLine: () => this.breakLine(),
    };
  }

  override end(): WeightedFormula {
    const formula = super.end();
    if (!this.scanner.leads) return formula;
    if (this.weights.length === 0 && !this.hasHeader)
      this.leniency.warn("the file is empty", "it is the formula without clauses");
    if (this.weights.length > formula.clauses)
      this.leniency.doubt(
        "the last weight has no clause, so the file may be cut short",
        "it is ignored",
        this.scanner.line,
      );
    const fields = this.weights.fields(formula.clauses);
    if (fields.decimalWeights && !this.hasHeader && !this.surelyWeighted)
      this.questionWeights(fields.decimalWeights.units, formula.variables);
    return { ...formula, ...fields };
  }

  /**
   * Doubts a file in which every line starts with a whole number, and some with a negative one. That may be plain CNF
   * without its header. Such a reading is unlikely only if it would skip some variable's number.
   */
  private questionWeights(weights: readonly (bigint | null)[], variables: number): void {
    const further = new Set<number>();
    let largest = variables;
    for (const weight of weights) {
      const variable = Math.abs(Number(weight));
      if (variable > variables) further.add(variable);
      largest = Math.max(largest, variable);
    }
    const fault =
      'there is no header ("p wcnf" or "p cnf") or "h" line to say whether each line starts with a weight or a literal';
    const reading = "each starts with a weight, and some weights are negative";
    if (variables + further.size < largest) this.leniency.warn(fault, reading, 1);
    else this.leniency.doubt(fault, reading, 1);
  }

  protected override readText(text: string): void {
    const { scanner } = this;
    const { line } = scanner;
    const weighted = /^p\s+wcnf\b/i.test(text);
    if (weighted || /^p\s+cnf\b/i.test(text)) {
      if (this.weights.length > 0 && !this.hasHeader)
        throw new CavityError("input", "the header comes after a clause", { line });
      if (!weighted) scanner.leads = undefined;
    }
    if (text === "%" && scanner.leads) throw new CavityError("input", '"%" is not a weight', { line });
    if (!weighted) return super.readText(text);
    const header = /^p\s+wcnf\s+(\d+\s+\d+)(?:\s+([+.\d]\S*))?(\s+c(\s.*)?)?$/i.exec(text);
    this.top = header?.[2] ? parseDecimal(header[2]) : undefined;
    if (!header || (header[2] && !this.top))
      throw new CavityError("input", `expected "p wcnf VARIABLES CLAUSES [TOP]", not ${quote(text)}`, {
        line,
      });
    super.readText(`p cnf ${header[1]}`);
  }

  /** Parses the word that leads a clause. Returns null for a hard clause. */
  private weightOf(word: string): Decimal | null {
    if (word === "h" || word === "H") return null;
    const weight = parseDecimal(word);
    if (weight && word.length >= CUT_LENGTH && !/^\+?[1-9]\d*$/.test(word))
      throw this.weightError(word, `${CUT_LENGTH - 1} characters`);
    if (!weight)
      throw new CavityError("input", `${quote(word)} is not a weight`, { line: this.scanner.line });
    if (this.top && !isLess(weight, this.top)) return null;
    if (weight.places > MOST_PLACES) throw this.weightError(word, `${MOST_PLACES} decimal places`);
    if (isLess(LARGEST, weight) || isLess(weight, SMALLEST)) throw this.weightError(word, "2^63 - 1");
    return weight;
  }

  private weightError(word: string, limit: string): CavityError {
    const { line } = this.scanner;
    return new CavityError("input", `the weight ${quote(word)} is past the limit of ${limit}`, { line });
  }

  private addWeight(word: string): void {
    this.weights.push(this.weightOf(word));
    this.surelyWeighted ||= !/^[-+]?0*[1-9]\d*$/.test(word) || Math.abs(Number(word)) > LIMITS.variables;
  }

  /** Doubts a clause that goes on past its line. If a 0 were missing, the next line's weight would pass for a literal. */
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

/** Reads WCNF of any size from a stream or a `File`, gzipped or not. */
export async function readWcnf(source: ByteSource, options: ReadOptions = {}): Promise<WeightedFormula> {
  return readStream<WeightedFormula>(source, new WcnfReader(options), options);
}
