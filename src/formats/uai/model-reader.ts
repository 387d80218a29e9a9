// Reads a model in the format of the UAI inference competitions: MARKOV or BAYES, the number of variables, their domain
// sizes, the number of factors, each factor's arity and variables, and then each factor's number of entries and table.
// Both kinds of file mean the product of their tables.
import { quote } from "../../base/errors.js";
import type { CavityError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit, LIMITS } from "../../base/limits.js";
import type { Pausing } from "../../base/pace.js";
import { ModelBuilder } from "../../problem/factors/builder.js";
import type { FactorModel, Model } from "../../problem/factors/model.js";
import { readWhole } from "../encoding.js";
import type { Reader } from "../encoding.js";
import { foreignAdvice } from "../foreign.js";
import { Leniency, warnOfUnknown } from "../leniency.js";
import type { ParseOptions } from "../leniency.js";
import { readStream } from "../stream.js";
import type { ByteSource, ReadOptions } from "../stream.js";
import { Words } from "./words.js";
import type { WordTaker } from "./words.js";

/** What the next word must be. */
type Part = "kind" | "variables" | "domain" | "factors" | "arity" | "scope" | "entries" | "entry" | "end";

/** Enough of a file's start to tell which other kind of file it is. */
const HEAD_BYTES = 4096;

export class UaiReader implements Reader<Model>, WordTaker {
  private readonly words = new Words(this);
  private readonly leniency: Leniency;
  private head = "";
  private part: Part = "kind";
  /** How many numbers the present list of domains, variables or entries must have, and how many it has so far. */
  private length = 0;
  private filled = 0;
  private readonly domains = new IntList();
  private values = 0;
  private factors = 0;
  private factor = 0;
  /** Each factor's arity, followed by its variables. `scope` is where those of the present factor start. */
  private readonly scopes = new IntList();
  private scope = 0;
  private seenIn = new Int32Array(0);
  private table = new Float64Array(16);
  private builder = new ModelBuilder(new Int32Array(0));
  private toldOfRest = false;

  constructor(options: ParseOptions) {
    this.leniency = new Leniency(options);
  }

  write(bytes: Uint8Array): void {
    if (this.part === "kind" && this.head.length < HEAD_BYTES)
      this.head += new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
    this.words.write(bytes);
  }

  end(): Pausing<Model> {
    this.words.end();
    if (this.part !== "end") throw this.words.fault(`the file ends before ${this.expected}`);
    return this.builder.finish();
  }

  word(text: string): void {
    if (this.part === "kind" && /^(MARKOV|BAYES)$/i.test(text)) this.part = "variables";
    else if (this.part === "end") this.passRest(quote(text));
    else throw this.unexpected(quote(text));
  }

  number(value: number): void {
    switch (this.part) {
      case "entry":
        if (value < 0) throw this.unexpected(`the negative weight ${value}`);
        if (this.filled === this.table.length) this.growTable();
        this.table[this.filled++] = value;
        if (this.filled === this.length) this.endTable();
        return;
      case "entries":
        return this.beginTable(value);
      case "scope":
        return this.addToScope(this.whole(value, 0, this.domains.length - 1));
      case "arity":
        this.scopes.push(this.whole(value, 0, this.domains.length));
        checkLimit("variables of a table", value, this.words.line);
        return value > 0 ? this.begin("scope", value) : this.endScope();
      case "domain":
        this.domains.push(this.whole(value, 1));
        checkLimit("values of a model", (this.values += value), this.words.line);
        if (++this.filled === this.length) this.part = "factors";
        return;
      case "variables":
        checkLimit("variables", this.whole(value, 0), this.words.line);
        return this.begin(value > 0 ? "domain" : "factors", value);
      case "factors":
        checkLimit("factors", this.whole(value, 0), this.words.line);
        this.factors = value;
        this.builder = new ModelBuilder(this.domains.view().slice());
        this.seenIn = new Int32Array(this.domains.length).fill(-1);
        return this.begin(value > 0 ? "arity" : "end", 0);
      case "end":
        return this.passRest(String(value));
      case "kind":
        throw this.unexpected(String(value));
    }
  }

  private get expected(): string {
    const { factor, filled, length } = this;
    return {
      kind: "the word MARKOV or BAYES",
      variables: "the number of variables",
      domain: `the domain size of variable ${filled}`,
      factors: "the number of factors",
      arity: `the number of variables of factor ${factor}`,
      scope: `a variable of factor ${factor}`,
      entries: `the number of entries of factor ${factor}`,
      entry: `entry ${filled + 1} of the ${length} of factor ${factor}`,
      end: "the end of the file",
    }[this.part];
  }

  private unexpected(found: string): CavityError {
    const lines = this.part === "kind" ? this.head.split(/[\r\n]+/) : [];
    const advice = lines.map((line) => foreignAdvice(line.trim(), "uai")).find(Boolean);
    return this.words.fault(advice ?? `expected ${this.expected}, not ${found}`);
  }

  private whole(value: number, least: number, most = Infinity): number {
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = `a whole number from ${least}${most < Infinity ? ` to ${most}` : ""}`;
    throw this.words.fault(`${this.expected} must be ${range}, not ${value}`);
  }

  private begin(part: Part, length: number): void {
    this.part = part;
    this.length = length;
    this.filled = 0;
  }

  private addToScope(variable: number): void {
    if (this.seenIn[variable] === this.factor)
      throw this.words.fault(`variable ${variable} is twice in factor ${this.factor}`);
    this.seenIn[variable] = this.factor;
    this.scopes.push(variable);
    if (++this.filled === this.length) this.endScope();
  }

  private endScope(): void {
    this.factor = (this.factor + 1) % this.factors;
    this.part = this.factor > 0 ? "arity" : "entries";
  }

  private beginTable(declared: number): void {
    const { items } = this.scopes;
    let entries = 1;
    for (let at = 1; at <= items[this.scope]; at++) entries *= this.domains.items[items[this.scope + at]];
    if (declared !== entries) {
      const fault = `factor ${this.factor} declares ${declared} entries, but its domains make ${entries}`;
      throw this.words.fault(this.factor > 0 ? `${fault}; is the table before it too long or short?` : fault);
    }
    checkLimit("entries of a table", entries, this.words.line);
    this.begin("entry", entries);
  }

  private growTable(): void {
    const larger = new Float64Array(Math.min(2 * this.table.length, LIMITS["entries of a table"]));
    larger.set(this.table);
    this.table = larger;
  }

  private endTable(): void {
    const arity = this.scopes.items[this.scope];
    this.builder.addOne("table", this.scopes.items, this.scope + 1, arity, this.table);
    this.scope += 1 + arity;
    this.part = ++this.factor < this.factors ? "entries" : "end";
  }

  private passRest(found: string): void {
    if (!this.toldOfRest)
      this.leniency.doubt(`${found} follows the last table`, "the rest is ignored", this.words.line);
    this.toldOfRest = true;
  }
}

/** Parses a UAI model that is in memory, as a string or as bytes. */
export function parseUai(text: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): FactorModel {
  return readWhole(text, new UaiReader(warnOfUnknown(options)));
}

/** Reads a UAI model of any size from a stream or a `File`, gzipped or not. */
export async function readUai(source: ByteSource, options: ReadOptions = {}): Promise<FactorModel> {
  return readStream(source, new UaiReader(options), options);
}
