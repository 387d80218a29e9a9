// Directives are the lines by which a file says what to count: the weights of literals, the variables to project on, a
// factor for the count, and the kind of task. docs/counting.md lists their forms.
import { CavityError, quote } from "../base/errors.js";
import { forEach, inRanges } from "../base/pace.js";
import type { Pace, Pausing } from "../base/pace.js";
import { areEqual } from "../base/rational.js";
import type { Rational } from "../base/rational.js";
import { fromDimacs } from "../problem/cnf/factor-graph.js";
import type { Dialect, Formula } from "../problem/cnf/formula.js";
import { LiteralWeights } from "../problem/cnf/literal-weights.js";
import type { WeightSource } from "../problem/cnf/literal-weights.js";
import { parseMultiplier } from "./counting/multiplier.js";
import { PlainWeights } from "./counting/plain-weights.js";
import { WEIGHTS_PER_PAUSE, WLines } from "./counting/w-lines.js";
import { Words } from "./counting/words.js";
import { NEAR_DIRECTIVE } from "./directive-lines.js";
import { Leniency } from "./leniency.js";

/** The Model Counting Competition's names for counting that is plain, weighted, projected, or both. */
export type CountingTask = "mc" | "wmc" | "pmc" | "pwmc";

export interface Directives {
  /** The variables to project on, from 1 and in rising order. */
  readonly shown?: number[];
  readonly weights?: LiteralWeights;
  /** The factor that a preprocessor has taken out of the count, and how the file writes it. */
  readonly multiplier?: { readonly value: Rational; readonly text: string };
  readonly task?: CountingTask;
}

interface DirectiveOptions {
  /** False to ignore the lines that give weights. */
  readonly weights?: boolean;
  /**
   * The variables that will be shown in place of the file's shown variables. They need the default weights of the
   * file's dialect.
   */
  readonly show?: readonly number[];
  readonly onWarning?: (message: string) => void;
}

const LF = 10;
const BYTES_PER_YIELD = 1 << 18;
const TASKS: readonly CountingTask[] = ["mc", "wmc", "pmc", "pwmc"];
/** After "c p", these words begin a header that has been made a comment. */
const HEADER_WORDS = /^(w?cnf|edges?|col|sat)$/i;
/** Words that may stand between a comment's "c" and something like a directive, as in "c o p show 1 2 0". */
const PREFIX_WORD = /^([cop]|\[[\w-]+\])$/i;
/** A multiplier in capitals, or with a number. "c must multiply by the scale" is an ordinary comment. */
const NEAR_MULTIPLIER = [/MUST MUL?TIPLY/, /must mul?tiply.*\d/i];
/** A power such as 2**40. A power past the limit matches too, so that it is refused and not ignored. */
const POWER = /^\d+(\*\*|\^)\d+$/;

/**
 * Reads all kinds of directive. As a `WeightSource`, the reader finds a weight again by the place of the weight's first
 * byte.
 */
class DirectiveReader implements WeightSource {
  private readonly words: Words;
  private readonly plain: PlainWeights;
  private readonly leniency: Leniency;
  private task: { name: CountingTask; line: number } | undefined;
  private shown: Set<number> | undefined;
  /** The variables of Arjun's "c p optshow": the shown variables, and others whose values follow from them. */
  private optional: Set<number> | undefined;
  private multiplier: Directives["multiplier"];
  private weights: LiteralWeights | undefined;
  private wLines: WLines | undefined;
  /** Where the first weight of each "c weights" line begins. */
  private readonly weightLists: number[] = [];
  /** The number of the present line, and the place of its first byte. */
  private line = 0;
  private lineStart = 0;
  private warned = false;
  /** The number of the first line of each kind, or 0. */
  private readonly firstLines = { show: 0, optshow: 0, weight: 0 };

  constructor(
    private readonly variables: number,
    private readonly text: Uint8Array,
    private readonly dialect: Dialect,
    private readonly options: DirectiveOptions,
  ) {
    this.words = new Words(text);
    this.plain = new PlainWeights(text);
    this.leniency = new Leniency({ strict: dialect.strict, onWarning: options.onWarning });
  }

  *read(): Pausing<Directives> {
    yield* inRanges(this.text.length, (_start, end) => this.readUpTo(end), BYTES_PER_YIELD);
    const { weights, multiplier, firstLines } = this;
    for (const start of this.weightLists) yield* this.addWeightList(start);
    const { show } = this.options;
    const warning = this.wLines && (yield* this.wLines.apply(show ? new Set(show) : this.shown));
    if (warning) this.options.onWarning?.(warning);
    if (weights) yield* weights.complete();
    if (this.optional && !this.shown)
      this.leniency.warn('"c p optshow" comes without "c p show"', "it is ignored", firstLines.optshow);
    // Showing an optional variable changes no count of models, and lets its weights count.
    for (const variable of this.optional ?? []) if (weights?.weighs(variable - 1)) this.shown?.add(variable);
    this.checkTask();
    const task = this.task?.name;
    const shown = this.shown ?? (task?.includes("p") ? [] : undefined);
    return { shown: shown && Array.from(Int32Array.from(shown).sort()), weights, multiplier, task };
  }

  textAt(entry: number): string {
    const words = new Words(this.text, entry);
    words.next();
    return words.text;
  }

  errorAt(entry: number, message: string): CavityError {
    const before = this.text.subarray(0, entry).reduce((lines, byte) => lines + +(byte === LF), 0);
    return new CavityError("input", message, { line: 1 + before });
  }

  /** Reads on, to the end of the line that holds the byte before `end`. */
  private readUpTo(end: number): void {
    const { words, text } = this;
    while (words.end < end) {
      this.line++;
      if (text[words.end] === LF) words.end++;
      else if (!this.readPlainWeight()) this.readLine();
    }
  }

  private readPlainWeight(): boolean {
    const { words, plain, weights } = this;
    if (!weights || !plain.read(words.end)) return false;
    if (!(plain.literal !== 0 && Math.abs(plain.literal) <= this.variables)) return false;
    weights.add(fromDimacs(plain.literal), plain.entry, plain.log);
    words.end = plain.at;
    return true;
  }

  private readLine(): void {
    const { words } = this;
    this.lineStart = words.end;
    words.next();
    if (words.is("w")) this.readWLine();
    else if (words.is("vp")) this.readShown();
    else if (words.is("c") && words.next()) this.readComment();
    else this.suspect(2);
    words.nextLine();
  }

  /** Reads a comment from its second word. */
  private readComment(): void {
    const { words } = this;
    if (words.is("p")) this.readProperty();
    else if (words.is("t")) this.readTask();
    else if (words.is("weights")) this.readWeightList();
    else if (words.is("must")) this.readMultiplier();
    // An ordinary comment may begin with "ind" too, so a number must follow.
    else if (words.is("ind") && this.numbersAhead().leading > 0) this.readShown();
    else this.suspect(/^multipl/i.test(words.text) ? 1 : 2);
  }

  /** Reads a line that begins with "c p". */
  private readProperty(): void {
    const { words } = this;
    words.next();
    if (words.is("weight")) this.readWeight();
    else if (words.is("show")) this.readShown();
    else if (words.is("optshow")) {
      this.firstLines.optshow ||= this.line;
      this.readVariables((this.optional ??= new Set()));
    } else if (/^[a-z][-\w]{2}/i.test(words.text) && !HEADER_WORDS.test(words.text)) {
      const { all, leading } = this.numbersAhead();
      if (all === 0 || leading > 0) this.ignore();
    }
  }

  /** How many words follow the present one on its line, and how many numbers come before the first other word. */
  private numbersAhead(): { all: number; leading: number } {
    const ahead = new Words(this.text, this.words.end);
    let [all, leading] = [0, 0];
    for (; ahead.next(); all++) if (leading === all && ahead.isNumeric) leading++;
    return { all, leading };
  }

  /**
   * Warns of a comment that resembles a multiplier, or in which a word that counters use is followed by `least` numbers
   * or more, and by nothing else.
   */
  private suspect(least: number): void {
    const { lineText } = this;
    if (!NEAR_DIRECTIVE.test(lineText)) return;
    if (NEAR_MULTIPLIER.some((pattern) => pattern.test(lineText))) return this.ignore();
    while (PREFIX_WORD.test(this.words.text)) this.words.next();
    if (this.numbersAhead().leading === 0) this.words.next();
    const { all, leading } = this.numbersAhead();
    if (leading === all && all >= least) this.ignore();
  }

  private get lineText(): string {
    const { text, lineStart } = this;
    return new TextDecoder()
      .decode(text.subarray(lineStart, text.indexOf(LF, lineStart)))
      .replace(/\s+/g, " ");
  }

  private ignore(reason = "is no directive that is read here"): void {
    if (this.warned) return;
    this.warned = true;
    this.leniency.warn(`${quote(this.lineText)} ${reason}`, "it is ignored", this.line);
  }

  private readTask(): void {
    const { words, task, line } = this;
    words.next();
    const given = words.text.toLowerCase();
    // A line that names no kind of counting is an ordinary comment, such as "c t = 3".
    if (!given.includes("mc")) return;
    const name = TASKS.find((known) => known === given.replace("wp", "pw"));
    if (!name || words.next()) this.fail('expected "c t mc|wmc|pmc|pwmc"');
    if (task && task.name !== name)
      this.fail(`"c t ${given}" contradicts "c t ${task.name}" in line ${task.line}`);
    this.task ??= { name, line };
  }

  private checkTask(): void {
    const { task, firstLines, shown } = this;
    if (!task) return;
    const clash = (line: number, kind: string): CavityError =>
      new CavityError(
        "input",
        `this line ${kind}, but "c t ${task.name}" in line ${task.line} says that there is none`,
        { line },
      );
    if (this.weights && !task.name.includes("w")) throw clash(firstLines.weight, "gives a weight");
    // A preprocessor may keep the task of its input, and yet show only the variables that decide the others.
    const preprocessed = this.multiplier ?? this.optional;
    if (shown && shown.size < this.variables && !task.name.includes("p") && !preprocessed)
      throw clash(firstLines.show, "asks for a projection");
  }

  private readShown(): void {
    this.firstLines.show ||= this.line;
    this.readVariables((this.shown ??= new Set()));
  }

  private readVariables(variables: Set<number>): void {
    const { words } = this;
    if (!words.next()) this.fail('expected "c p show VARIABLES 0"');
    while (words.integer !== 0) {
      variables.add(this.number("variable"));
      if (!words.next()) return;
    }
    if (words.next()) this.fail(`${quote(words.text)} follows the 0 that ends the list of variables`);
  }

  /** The table for the present line's weights, unless weights are ignored. */
  private startWeights(): LiteralWeights | undefined {
    if (this.options.weights === false) return undefined;
    this.firstLines.weight ||= this.line;
    return (this.weights ??= new LiteralWeights(this.variables, this));
  }

  private readWeight(): void {
    this.startWeights()?.add(...this.literalAndWeight("c p weight"));
  }

  private readWLine(): void {
    const weights = this.startWeights();
    if (weights) (this.wLines ??= new WLines(weights, this, this.dialect)).add(...this.literalAndWeight("w"));
  }

  /** Reads the rest of a line that weighs one literal. Returns the literal, and the place of its weight. */
  private literalAndWeight(lead: string): [number, number] {
    const { words } = this;
    const expect = (holds: boolean): unknown => holds || this.fail(`expected "${lead} LITERAL WEIGHT 0"`);
    expect(words.next());
    const literal = fromDimacs(this.number("literal"));
    expect(words.next());
    const entry = words.start;
    expect(!words.next() || (words.integer === 0 && !words.next()));
    return [literal, entry];
  }

  /** Checks the length of miniC2D's line, which has the weights of 1, −1, 2, −2 and so on, and perhaps a last 0. */
  private readWeightList(): void {
    const { words } = this;
    const [{ all, leading }, needed] = [this.numbersAhead(), 2 * this.dialect.variables];
    // An ordinary comment may say "c weights 1 to 10".
    if (leading === 0 || (leading === 1 && all > 1 && all !== needed)) return;
    if (this.options.weights === false) return;
    const start = words.end;
    for (let word = 0; word < all; word++) if (words.next() && !words.mayBeWeight) return this.ignore();
    if (all !== needed && !(all === needed + 1 && words.integer === 0))
      return this.ignore(`has ${all} weights, but ${this.dialect.variables} variables need ${needed}`);
    this.startWeights();
    this.weightLists.push(start);
  }

  private addWeightList(start: number): Pausing {
    const words = new Words(this.text, start);
    const addNext = (literal: number): unknown => words.next() && this.weights?.add(literal, words.start);
    return forEach(2 * this.dialect.variables, addNext, WEIGHTS_PER_PAUSE);
  }

  private readMultiplier(): void {
    const { words, multiplier: earlier } = this;
    const rest: string[] = [];
    while (words.next()) rest.push(words.text);
    // "MUTIPLY" is taken as a misspelling of the same line.
    const text = /^mul?tiply by:? (\S+)( 0)?$/i.exec(rest.join(" ").replace(/ ?(\*\*|\^|\/) ?/, "$1"))?.[1];
    const value = text === undefined ? undefined : parseMultiplier(text);
    if (!value && text && POWER.test(text))
      this.fail(`the power ${quote(text)} is past the limit of a multiplier`);
    if (!value || !text) return this.suspect(1);
    if (earlier && !areEqual(earlier.value, value))
      this.fail(`the count already has the multiplier ${quote(earlier.text)}`);
    this.multiplier = { value, text };
  }

  private number(kind: "variable" | "literal"): number {
    const { integer } = this.words;
    const variable = kind === "literal" ? Math.abs(integer) : integer;
    if (!(variable >= 1 && variable <= this.variables))
      this.fail(`${quote(this.words.text)} is not a ${kind} of a formula with ${this.variables} variables`);
    return integer;
  }

  private fail(message: string): never {
    throw new CavityError("input", message, { line: this.line });
  }
}

/** A directive that is malformed, or contradicts another, is an error with its line. */
export function* directivesOf(formula: Formula, options: DirectiveOptions = {}): Pausing<Directives> {
  const {
    variables,
    directives,
    dialect = { of2020: false, older: false, variables, strict: false },
  } = formula;
  return directives ? yield* new DirectiveReader(variables, directives, dialect, options).read() : {};
}

/** As `directivesOf`, with pauses. */
export function readDirectives(
  formula: Formula,
  pace: Pace,
  options?: DirectiveOptions,
): Promise<Directives> {
  return pace.finish(directivesOf(formula, options));
}
