// The question that a file asks in its comments, in the format of the Model Counting Competition.
import { CavityError, quote } from "../base/errors.js";
import type { Pace } from "../base/pace.js";
import { fromDimacs } from "../problem/cnf/factor-graph.js";
import type { Formula } from "../problem/cnf/formula.js";
import { LiteralWeights } from "../problem/cnf/literal-weights.js";
import type { WeightSource } from "../problem/cnf/literal-weights.js";

export interface Directives {
  /** The variables to project on, from 1 and in rising order. */
  readonly shown?: number[];
  readonly weights?: LiteralWeights;
}

const [LF, SPACE, MINUS, POINT, ZERO] = [10, 32, 45, 46, 48];
const TASKS = ["mc", "wmc", "pmc", "pwmc", "wpmc"];
/** A double holds a number of so many digits without overflow. */
const MOST_PLAIN_DIGITS = 300;

/** Goes through the words of lines that end in LF, in place, since a file may have millions. */
class Words {
  /** The present word, which is empty at the end of a line. */
  start = 0;
  end = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Moves to the next word of the line, and returns whether there is one. */
  next(): boolean {
    const { bytes } = this;
    let at = this.end;
    while (bytes[at] <= SPACE && bytes[at] !== LF) at++;
    this.start = at;
    while (bytes[at] > SPACE) at++;
    return (this.end = at) > this.start;
  }

  nextLine(): void {
    while (this.bytes[this.end++] !== LF);
  }

  get text(): string {
    return new TextDecoder().decode(this.bytes.subarray(this.start, this.end));
  }

  is(word: string): boolean {
    if (this.end - this.start !== word.length) return false;
    for (let index = 0; index < word.length; index++)
      if ((this.bytes[this.start + index] | 0x20) !== word.charCodeAt(index)) return false;
    return true;
  }

  /** NaN unless it is digits, perhaps after a minus sign. */
  get integer(): number {
    const negative = this.bytes[this.start] === MINUS;
    const magnitude = this.digits(this.start + +negative, this.end);
    return negative ? -magnitude || NaN : magnitude;
  }

  /** The logarithm of a word such as "0.25" or "2.5e-07". Gives nothing for the rarer forms. */
  get log(): number | undefined {
    const { bytes, start, end } = this;
    let [point, last] = [-1, start];
    for (; last < end && (bytes[last] | 0x20) !== "e".charCodeAt(0); last++)
      if (bytes[last] === POINT) point = last;
    if (last - start > MOST_PLAIN_DIGITS || end - last > 6) return undefined;
    const sign = last < end && bytes[last + 1] === MINUS ? -1 : 1;
    const exponent = last < end ? sign * this.digits(last + (sign < 0 ? 2 : 1), end) : 0;
    const digits =
      point < 0 ? this.digits(start, last) : this.digits(point + 1, last, this.digits(start, point));
    const log = Math.log(digits) + (exponent - (point < 0 ? 0 : last - point - 1)) * Math.LN10;
    return Number.isNaN(log) ? undefined : log;
  }

  private digits(start: number, end: number, before = 0): number {
    let value = end > start ? before : NaN;
    for (let at = start; at < end; at++) {
      const digit = this.bytes[at] - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
    }
    return value;
  }
}

/** A weight's entry is the place of its first byte. */
class DirectiveReader implements WeightSource {
  private readonly words: Words;
  private task: { name: string; line: number } | undefined;
  private shown: Set<number> | undefined;
  weights: LiteralWeights | undefined;
  /** The present line, and the first of each kind. */
  private line = 0;
  private readonly firstLines = { show: 0, weight: 0 };

  constructor(
    private readonly variables: number,
    private readonly kept: NonNullable<Formula["directives"]>,
  ) {
    this.words = new Words(kept.text);
  }

  readLine(line: number): void {
    const { words } = this;
    this.line = line;
    words.next();
    words.next();
    if (words.is("p") && words.next()) {
      if (words.is("weight")) this.readWeight();
      else if (words.is("show") && this.expect(words.next(), "c p show VARIABLES 0")) this.readShown();
    } else if (words.is("t") && words.next()) this.readTask();
    // Prose may begin with this word too.
    else if (words.is("ind") && words.next() && /^[-+]?\d/.test(words.text)) this.readShown();
    words.nextLine();
  }

  end(): Directives {
    const { task, firstLines, weights } = this;
    const clash = (line: number, kind: string): CavityError =>
      new CavityError(
        "input",
        `this line ${kind}, but "c t ${task?.name}" in line ${task?.line} says that there is none`,
        { line },
      );
    if (task && weights && !task.name.includes("w")) throw clash(firstLines.weight, "gives a weight");
    if (task && this.shown && this.shown.size < this.variables && !task.name.includes("p"))
      throw clash(firstLines.show, "asks for a projection");
    const shown = this.shown ?? (task?.name.includes("p") ? [] : undefined);
    return { shown: shown && Array.from(Int32Array.from(shown).sort()), weights };
  }

  textAt(entry: number): string {
    const words = new Words(this.kept.text);
    words.end = entry;
    words.next();
    return words.text;
  }

  errorAt(entry: number, message: string): CavityError {
    const before = this.kept.text.subarray(0, entry).reduce((lines, byte) => lines + +(byte === LF), 0);
    return new CavityError("input", message, { line: this.kept.lines[before] });
  }

  private readTask(): void {
    const { words, task, line } = this;
    const name = words.text.toLowerCase();
    // Anything else is prose, such as "c t = 3".
    if (!name.includes("mc")) return;
    this.expect(TASKS.includes(name) && !words.next(), "c t mc|wmc|pmc|pwmc");
    if (task && task.name.replace("wp", "pw") !== name.replace("wp", "pw"))
      this.fail(`"c t ${name}" contradicts "c t ${task.name}" in line ${task.line}`);
    this.task ??= { name, line };
  }

  private readShown(): void {
    const { words } = this;
    this.shown ??= new Set();
    this.firstLines.show ||= this.line;
    for (; words.integer !== 0; words.next() || this.fail("the list of variables does not end in 0"))
      this.shown.add(this.number("variable"));
    if (words.next()) this.fail(`${quote(words.text)} follows the 0 that ends the list of variables`);
  }

  private readWeight(): void {
    const { words } = this;
    const form = "c p weight LITERAL WEIGHT 0";
    this.weights ??= new LiteralWeights(this.variables, this);
    this.firstLines.weight ||= this.line;
    this.expect(words.next(), form);
    const literal = fromDimacs(this.number("literal"));
    this.expect(words.next(), form);
    this.weights.add(literal, words.start, words.log);
    this.expect(words.next() && words.integer === 0 && !words.next(), form);
  }

  private number(kind: "variable" | "literal"): number {
    const { integer } = this.words;
    const variable = kind === "literal" ? Math.abs(integer) : integer;
    if (!(variable >= 1 && variable <= this.variables))
      this.fail(`${quote(this.words.text)} is not a ${kind} of a formula with ${this.variables} variables`);
    return integer;
  }

  private expect(holds: boolean, form: string): boolean {
    return holds || this.fail(`expected "${form}"`);
  }

  private fail(message: string): never {
    throw new CavityError("input", message, { line: this.line });
  }
}

/** A directive that is malformed, or contradicts another, is an error with its line. */
export async function readDirectives({ variables, directives }: Formula, pace: Pace): Promise<Directives> {
  if (!directives) return {};
  const reader = new DirectiveReader(variables, directives);
  await pace.forEach(directives.lines.length, (index) => reader.readLine(directives.lines[index]));
  await reader.weights?.complete(pace);
  return reader.end();
}
