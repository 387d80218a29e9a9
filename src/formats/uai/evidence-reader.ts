// Reads the evidence of the UAI competitions: the number of observations, and then a variable and a value for each.
// Older files put a number of samples in front. Such a file with one sample has an even count of numbers, and a newer
// file an odd count.
import { CavityError, quote } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { observationFault, UNOBSERVED } from "../../problem/factors/evidence.js";
import { checkModel } from "../../problem/factors/model.js";
import type { FactorModel } from "../../problem/factors/model.js";
import { readWhole } from "../encoding.js";
import type { Reader } from "../encoding.js";
import { foreignAdvice } from "../foreign.js";
import { Words } from "./words.js";
import type { WordTaker } from "./words.js";

/** Whether the numbers are a count of samples above 1, followed by so many samples. */
function hasManySamples(numbers: Int32Array): boolean {
  let [at, samples] = [1, 0];
  for (; at < numbers.length; samples++) at += 1 + 2 * numbers[at];
  return samples > 1 && samples === numbers[0] && at === numbers.length && numbers.length > 1 + samples;
}

export class EvidenceReader implements Reader<Int32Array>, WordTaker {
  private readonly words = new Words(this);
  private readonly numbers = new IntList();
  private readonly lines = new IntList();

  constructor(private readonly model: FactorModel) {}

  write(bytes: Uint8Array): void {
    this.words.write(bytes);
  }

  word(text: string): void {
    const advice = /^(MARKOV|BAYES)$/i.test(text)
      ? "this is a model, not evidence"
      : foreignAdvice(text, "uai");
    throw this.words.fault(advice ?? `evidence has only whole numbers, not ${quote(text)}`);
  }

  number(value: number): void {
    if (value !== (value | 0) || value < 0)
      throw this.words.fault(`evidence has only counts, variables and values, and ${value} is none`);
    this.numbers.push(value);
    this.lines.push(this.words.line);
  }

  end(): Int32Array {
    this.words.end();
    const numbers = this.numbers.view();
    const evidence = new Int32Array(this.model.variables).fill(UNOBSERVED);
    if (numbers.length === 0) return evidence;
    const first = numbers.length % 2 === 0 && numbers[0] === 1 ? 2 : 1;
    const [declared, found] = [numbers[first - 1], numbers.length - first];
    if (found !== 2 * declared) {
      throw this.words.fault(
        hasManySamples(numbers)
          ? `the file has ${numbers[0]} samples of evidence; give one at a time`
          : `${declared} observations need ${2 * declared} numbers, but ${found} follow`,
      );
    }
    for (let at = first; at < numbers.length; at += 2) {
      const [variable, value] = [numbers[at], numbers[at + 1]];
      const clashes = evidence[variable] !== UNOBSERVED && evidence[variable] !== value;
      const fault =
        observationFault(this.model, variable, value) ??
        (clashes && `variable ${variable} is observed as both ${evidence[variable]} and ${value}`);
      if (fault) throw new CavityError("input", fault, { line: this.lines.items[at] });
      evidence[variable] = value;
    }
    return evidence;
  }
}

/** Parses a model's evidence in the UAI format. Returns each variable's observed value, or −1. */
export function parseEvidence(text: string | Uint8Array | ArrayBuffer, model: FactorModel): Int32Array {
  checkModel(model);
  return readWhole(text, new EvidenceReader(model));
}
