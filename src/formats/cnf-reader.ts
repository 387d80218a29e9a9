import { CavityError, hasCode, quote } from "../base/errors.js";
import { checkLimit, LIMITS } from "../base/limits.js";
import type { Formula } from "../problem/cnf/formula.js";
import { readWhole } from "./encoding.js";
import type { Reader } from "./encoding.js";
import { Extensions } from "./extensions.js";
import { foreignAdvice, MAXSAT_ADVICE } from "./foreign.js";
import { Leniency, warnOfUnknown } from "./leniency.js";
import type { ParseOptions } from "./leniency.js";
import { NumberScanner } from "./number-scanner.js";
import { readStream } from "./stream.js";
import type { ByteSource, ReadOptions } from "./stream.js";

/** Room for all declared clauses is made once they are at most this many times the clauses read so far. */
const MOST_GROWTH = 32;

/** The 2020 Model Counting Competition marks weights by "w" and a projection by "p", and may count the shown variables. */
const HEADER = /^p\s+(w|p|wp|pw|)cnf\s+(\d+)\s+(\d+)((?:\s+\d+)*)(\s+c(\s.*)?)?$/i;
const PROJECTION_LINE = /^(vp|c\s+p\s+show|c\s+ind)\s/i;
/** The start of a line that a file for MAX-SAT does not have. */
const COUNTING_LINE = /^(w|vp|c\s+p\s+weight)\s/i;

interface Header {
  /** The letters before "cnf", in lower case. */
  readonly prefix: string;
  readonly variables: number;
  readonly clauses: number;
  readonly line: number;
}

/** DIMACS CNF, as people really write it. docs/formats.md lists what is accepted. */
export class CnfReader implements Reader<Formula> {
  protected readonly scanner = new NumberScanner((text) => this.readText(text));
  protected readonly leniency: Leniency;
  private header: Header | undefined;
  private readonly extensions = new Extensions(this.scanner, (text) => this.refuse(text));
  private readonly strict: boolean;
  /** Under "p inccnf": the number of "a" lines so far, and of the clauses before them. */
  private cubes: { count: number; after: number } | undefined;
  private roomMade = false;
  /** SATLIB's files end in a line "%" and a line "0". This field says how much had been read at the "%". */
  private trailer: { line: number; clauses: number; literals: number } | undefined;

  constructor(options: ParseOptions = {}) {
    this.leniency = new Leniency(options);
    this.strict = options.strict === true;
    this.scanner.comments = this.extensions;
  }

  protected get clauses(): number {
    return this.scanner.offsets.length - 1;
  }

  get hasHeader(): boolean {
    return this.header !== undefined;
  }

  /** The length of the first clause, once it has been read. */
  get firstLength(): number | undefined {
    return this.clauses > 0 ? this.scanner.offsets.items[1] : undefined;
  }

  useThreads(count: number): () => void {
    this.scanner.threads = count;
    return () => this.scanner.close();
  }

  write(bytes: Uint8Array): void {
    if (this.scanner.leads) this.extensions.takesCounting = false;
    try {
      this.scanner.write(bytes);
    } catch (error) {
      // A file for MAX-SAT has weights that are no valid literals. Naming its kind helps more than the fault that they
      // caused.
      if (hasCode(error, "input", "limit")) this.refuseMaxSat();
      throw error;
    }
    checkLimit("clauses", this.clauses, this.scanner.line);
    checkLimit("literals", this.scanner.literals.length, this.scanner.line);
    this.makeRoom();
  }

  /**
   * Reserves room for the declared clauses, since growing by doubling would copy everything once more. The header may
   * be wrong, so it is believed only up to MOST_GROWTH.
   */
  private makeRoom(): void {
    const { literals, offsets } = this.scanner;
    const left = (this.header?.clauses ?? 0) - this.clauses;
    if (this.roomMade || left <= 0 || left > MOST_GROWTH * this.clauses) return;
    this.roomMade = true;
    offsets.reserve(left);
    literals.reserve(Math.min(LIMITS.literals, Math.ceil((1.01 * left * literals.length) / this.clauses)));
  }

  end(): Formula {
    const { scanner, leniency } = this;
    scanner.end();
    const { header, extensions } = this;
    this.refuseMaxSat();
    this.dropTrailer();
    const unfinished = scanner.open;
    if (unfinished) scanner.offsets.push(scanner.literals.length);
    if (this.cubes) this.checkCubes(this.cubes);
    else if (header) this.compareWith(header);
    else if (!scanner.leads) this.doWithoutHeader();
    if (unfinished)
      leniency.warn(
        "the last clause does not end in 0, so the file may be cut short",
        "it is read as it stands",
        scanner.line,
      );
    const variables = Math.max(header?.variables ?? 0, this.largest);
    const clauses = this.clauses - (this.cubes?.count ?? 0);
    const [offsets, literals] = [scanner.offsets.view(), scanner.literals.view()];
    const edges = offsets[clauses];
    const cubes = clauses < this.clauses && {
      variables,
      clauses: this.clauses - clauses,
      offsets: offsets.subarray(clauses).map((offset) => offset - edges),
      literals: literals.subarray(edges),
    };
    const xors = extensions.xors?.end(variables);
    const directives = extensions.directives.end();
    const { hasOlder: older } = extensions.directives;
    const dialect = { of2020: Boolean(header?.prefix), older, variables, strict: this.strict };
    if (header?.prefix.includes("p") && !extensions.directives.has(PROJECTION_LINE))
      leniency.doubt(
        'the header promises a projection, but there is no "vp" line',
        "all variables are shown",
        header.line,
      );
    return {
      variables,
      clauses,
      offsets: offsets.subarray(0, clauses + 1),
      literals: literals.subarray(0, edges),
      ...(cubes && { cubes }),
      ...(xors && { xors }),
      ...(directives && { directives, dialect }),
    };
  }

  /** The largest variable in a clause or an XOR. */
  private get largest(): number {
    return Math.max(this.scanner.largest, this.extensions.xors?.largest ?? 0);
  }

  /**
   * Refuses a file for MAX-SAT. It shares the header "p wcnf" with the 2020 Model Counting Competition, whose files
   * alone have `w` lines.
   */
  private refuseMaxSat(): void {
    if (this.header?.prefix === "w" && !this.extensions.directives.has(COUNTING_LINE))
      throw new CavityError("input", MAXSAT_ADVICE, { line: this.header.line });
  }

  private refuse(text: string): never {
    throw new CavityError("input", this.explain(text), { line: this.scanner.line });
  }

  /**
   * Starts a file with the header "p inccnf". As for CaDiCaL, that header has no counts, and all clauses come before
   * the first cube.
   */
  private expectCubes(): void {
    const { scanner } = this;
    const cubes = (this.cubes = { count: 0, after: 0 });
    scanner.onCube = (): void => {
      if (cubes.count === 0) cubes.after = this.clauses;
      if (scanner.open || this.clauses < cubes.after + cubes.count)
        throw new CavityError("input", 'the line before this "a" does not end in 0', { line: scanner.line });
      this.checkCubes(cubes);
      cubes.count++;
    };
  }

  private checkCubes({ count, after }: { count: number; after: number }): void {
    if (count === 0 || this.clauses === after + count) return;
    const fault =
      this.clauses < after + count ? 'the last "a" has no cube' : 'a clause has come after an "a" line';
    throw new CavityError("input", fault, { line: this.scanner.line });
  }

  protected readText(text: string): void {
    const { line, literals } = this.scanner;
    if (text === "%") {
      this.trailer ??= { line, clauses: this.clauses, literals: literals.length };
      return;
    }
    const incremental = /^p\s+inccnf$/i.test(text) && !this.scanner.leads;
    const counts = incremental ? [text, "", "0", "0", ""] : HEADER.exec(text);
    if (!incremental && !/^p\s+cnf\b/i.test(text) && (!counts || this.scanner.leads)) this.refuse(text);
    if (!counts)
      throw new CavityError("input", `expected "p cnf VARIABLES CLAUSES", not ${quote(text)}`, { line });
    if (this.header)
      throw new CavityError("input", "a second header: are two formulas joined together?", { line });
    if (this.clauses + literals.length > 0)
      throw new CavityError("input", "the header comes after a clause", { line });
    const [, prefix, variables, clauses, more] = counts;
    // A third number after "p wcnf" is MAX-SAT's weight of a hard clause.
    if (/^w$/i.test(prefix) && more !== "") this.refuse(text);
    // Further numbers are ignored, but a 0 at their end may close a clause that has slipped onto the header's line.
    if (/\d\s+0+$/.test(more))
      throw new CavityError("input", `a clause seems to follow the header on its line: ${quote(text)}`, {
        line,
      });
    this.header = {
      prefix: prefix.toLowerCase(),
      variables: Number(variables),
      clauses: Number(clauses),
      line,
    };
    checkLimit("variables", this.header.variables, line);
    checkLimit("clauses", this.header.clauses, line);
    if (incremental) this.expectCubes();
  }

  private explain(text: string): string {
    if (/^p\s+inccnf\b/i.test(text))
      return this.scanner.leads
        ? 'this is a formula with cubes: use "cavity solve"'
        : 'expected "p inccnf" alone';
    if (this.scanner.leads && /^x\s*[-+]?\d/i.test(text))
      return 'xor lines are read only under a "p cnf" header, and not in WCNF';
    if (/^[ae]\s[-\s\d]*$/.test(text) && this.header)
      return 'quantifiers (qdimacs) are not supported, and cubes need the header "p inccnf"';
    const word = quote(text.split(/[ \t]/)[0]);
    const begun = this.header !== undefined || this.scanner.literals.length > 0;
    return (
      foreignAdvice(text, "cnf") ??
      (begun
        ? `${word} is not a literal`
        : `this is not ${this.scanner.leads ? "WCNF or " : ""}DIMACS CNF: it starts with ${word}`)
    );
  }

  private dropTrailer(): void {
    const { trailer, scanner } = this;
    if (!trailer) return;
    if (scanner.literals.length === trailer.literals) scanner.offsets.length = trailer.clauses + 1;
    else this.leniency.doubt('clauses follow the "%" that ends a formula', "they are read too", trailer.line);
  }

  private isEmpty(clause: number): boolean {
    return this.scanner.offsets.items[clause] === this.scanner.offsets.items[clause + 1];
  }

  private dropLoneZeros(declared: number): void {
    const { offsets: ends, line } = this.scanner;
    const read = this.clauses;
    ends.length = Math.min(read, declared) + 1;
    for (let clause = declared; clause < read; clause++) {
      if (ends.items[clause + 1] > ends.items[ends.length - 1]) ends.push(ends.items[clause + 1]);
    }
    if (this.clauses < read)
      this.leniency.warn("a lone 0 follows the declared clauses", "it is ignored", line);
  }

  /** Most writers count the XORs among the header's clauses, but some do not. */
  private xorsCountedIn({ clauses: declared, line }: Header): number {
    const xors = this.extensions.xors?.count ?? 0;
    if (xors === 0 || this.clauses !== declared) return Math.min(xors, declared);
    if (this.hasEmptyClause())
      this.leniency.doubt(
        'a lone 0 is a clause only if the header does not count the "x" lines',
        "it is one",
        line,
      );
    return 0;
  }

  private compareWith(header: Header): void {
    const { scanner, leniency } = this;
    const { variables, line } = header;
    const xors = this.xorsCountedIn(header);
    const declared = header.clauses - xors;
    // After a weight, a lone 0 is surely a clause.
    if (!scanner.leads) this.dropLoneZeros(declared);
    const mismatch = `the header declares ${header.clauses} clauses, but the file has ${this.clauses + xors}`;
    if (this.clauses < declared) leniency.doubt(`${mismatch} and may be cut short`, "those are read", line);
    if (this.clauses > declared) {
      // With the count wrong, a stray 0 cannot be told from the empty clause, which would decide the answer.
      if (!scanner.leads && this.hasEmptyClause())
        leniency.doubt(`${mismatch}, a lone 0 among them`, "that is the empty clause", line);
      else leniency.warn(mismatch, "all are read", line);
    }
    if (this.largest > variables) {
      leniency.warn(
        `the header declares ${variables} variables, but ${this.largest} is used`,
        "all are read",
        line,
      );
    }
  }

  private doWithoutHeader(): void {
    const { line } = this.scanner;
    if (this.clauses === 0 && !this.extensions.xors)
      throw new CavityError("input", "the file is empty: it has no header and no clause", { line });
    const fault = 'there is no "p cnf" header';
    if (this.hasEmptyClause())
      this.leniency.doubt(`${fault} to say whether a lone 0 is a clause`, "it is", 1);
    else this.leniency.warn(fault, "the counts are taken from the clauses", 1);
  }

  private hasEmptyClause(): boolean {
    for (let clause = 0; clause < this.clauses; clause++) if (this.isEmpty(clause)) return true;
    return false;
  }
}

/** Parses DIMACS CNF that is in memory, as a string or as bytes in UTF-8, UTF-16, UTF-32 or an 8-bit code. */
export function parseCnf(text: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): Formula {
  return readWhole(text, new CnfReader(warnOfUnknown(options)));
}

/** Reads DIMACS CNF of any size from a stream or a `File`, gzipped or not. */
export async function readCnf(source: ByteSource, options: ReadOptions = {}): Promise<Formula> {
  return readStream(source, new CnfReader(options), options);
}
