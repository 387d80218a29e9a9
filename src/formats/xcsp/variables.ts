import { reserveHeap } from "#platform";
import { arrayOf, range } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { atOnce, forEach, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { Domain } from "./domain.js";
import { isSymbol, Symbols } from "./symbols.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** An array, or with no sizes a single variable. */
interface Declaration {
  readonly sizes: readonly number[];
  /** Each cell's variable, or −1 for one that has no domain and so does not exist. */
  readonly cells: Int32Array;
}

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

export function integerOf(word: string, element: XmlElement): number {
  if (!/^[+-]?\d+$/.test(word) || !Number.isSafeInteger(Number(word)))
    throw errorAt(element, `${quote(word)} is not an integer`);
  return Number(word) + 0;
}

/** An integer, or a range such as `5..9`, as a pair of bounds. */
function intervalOf(word: string, element: XmlElement): [number, number] {
  const [, low = word, high = word] = /^([^.]+)\.\.([^.]+)$/.exec(word) ?? [];
  return [integerOf(low, element), integerOf(high, element)];
}

/** The values that an element lists. They are symbols if there is a `codeOf`, and otherwise integers and ranges. */
function* readDomain(element: XmlElement, codeOf?: (word: string) => number): Pausing<Domain> {
  const intervals: [number, number][] = [];
  for (const [word] of element.text.matchAll(/\S+/g)) {
    const code = codeOf?.(word);
    if (intervals.push(code === undefined ? intervalOf(word, element) : [code, code]) % RANGE_SIZE === 0)
      yield;
  }
  return new Domain(intervals, codeOf !== undefined);
}

/** The brackets that name a cell of an array, such as "[2][0]". */
function indicesOf(cell: number, sizes: readonly number[]): string {
  let [text, rest] = ["", cell];
  for (let dimension = sizes.length - 1; dimension >= 0; dimension--) {
    text = `[${rest % sizes[dimension]}]${text}`;
    rest = Math.floor(rest / sizes[dimension]);
  }
  return text;
}

/** The code that stands for any symbol that no domain holds. */
const UNKNOWN_SYMBOL = -1;

/** The `<variables>` of an instance, numbered from 0 in the order of their declaration. */
export class Variables {
  readonly symbols = new Symbols();
  readonly domains: Domain[] = [];
  readonly sizes: number[] = [];
  private readonly declared = new Map<string, Declaration>();
  private readonly knownDomains = new Map<string, Domain>();
  /** The domains of the `<domain>` elements that have an id. */
  private readonly namedDomains = new Map<string, Domain>();

  *declare(element: XmlElement): Pausing {
    const { id = "", type = "integer", size = "", startIndex = "0", as } = element.attributes;
    if (!/^[A-Za-z_]\w*$/.test(id) || this.declared.has(id))
      throw errorAt(element, `${quote(id)} is not a valid new id`);
    const symbolic = type === "symbolic";
    if (type !== "integer" && !symbolic)
      throw errorAt(element, `variables of type ${quote(type)} are not supported`);
    if (startIndex !== "0") throw errorAt(element, 'the attribute "startIndex" is not supported');
    if (element.name === "array" && !/^(\[[1-9]\d*\])+$/.test(size))
      throw errorAt(element, `${quote(size)} is not the size of an array`);
    const sizes = element.name === "array" ? (size.match(/\d+/g) ?? []).map(Number) : [];
    const count = sizes.reduce((product, length) => product * length, 1);
    checkLimit("values", this.sizes.length + count, element.line);
    reserveHeap(150 * count);
    const declaration = { sizes, cells: new Int32Array(count).fill(-1) };
    this.declared.set(id, declaration);

    const domains = new Array<Domain | undefined>(count);
    if (as !== undefined) this.copyDomains(as, domains, element);
    else if (element.children.length === 0) domains.fill(yield* this.domainOf(element, symbolic));
    let others: Domain | undefined;
    for (const part of element.children) {
      if (part.name !== "domain") throw errorAt(part, `<${part.name}> is not expected in <${element.name}>`);
      const domain = yield* this.partOf(part, symbolic);
      for (const word of wordsOf(part.attributes.for ?? "")) {
        if (word === "others") others ??= domain;
        else if (!word.startsWith(`${id}[`)) throw errorAt(part, `${quote(word)} is not part of ${id}`);
        else for (const cell of this.cellsOf(word, part).cells) domains[cell] ??= domain;
      }
    }
    for (let cell = 0; cell < count; cell++) {
      const domain = domains[cell] ?? others;
      if (!domain) continue;
      if (element.attributes.type !== undefined && domain.symbolic !== symbolic)
        throw errorAt(element, `${id} copies a domain that is not of type ${quote(type)}`);
      declaration.cells[cell] = this.domains.push(domain) - 1;
      this.sizes.push(domain.size);
    }
  }

  /** Each variable's name, such as "y" or "x[2][0]". */
  *names(): Pausing<string[]> {
    const names: string[] = [];
    for (const [id, { sizes, cells }] of this.declared)
      yield* forEach(cells.length, (cell) => cells[cell] >= 0 && names.push(id + indicesOf(cell, sizes)));
    return names;
  }

  /** Whether a word is the id of a single variable. */
  has(word: string): boolean {
    return this.declared.get(word)?.sizes.length === 0;
  }

  /** An integer, or for a symbolic type the code of a symbol. */
  valueOf(word: string, { symbolic }: { readonly symbolic: boolean }, element: XmlElement): number {
    if (!symbolic) return integerOf(word, element);
    if (!isSymbol(word)) throw errorAt(element, `${quote(word)} is not a symbol`);
    return this.symbols.codeOf(word) ?? UNKNOWN_SYMBOL;
  }

  /** The values that an element lists: integers and ranges, or for a symbolic type symbols. */
  readSet(element: XmlElement, type: { readonly symbolic: boolean }): Pausing<Domain> {
    return readDomain(element, type.symbolic ? (word) => this.valueOf(word, type, element) : undefined);
  }

  /** As `readSet`, for a short list. */
  setOf(element: XmlElement, type: { readonly symbolic: boolean }): Domain {
    return atOnce(this.readSet(element, type));
  }

  /** The variables of a word such as `y`, `x[3]`, `x[2..5][0]` or `x[]`. */
  resolve(word: string, element: XmlElement): number[] {
    const { cells, declaration } = this.cellsOf(word, element);
    const variables = cells.map((cell) => declaration.cells[cell]).filter((variable) => variable >= 0);
    if (variables.length === 0) throw errorAt(element, `${quote(word)} has no domain`);
    return variables;
  }

  /** The variables of a word with two open dimensions, such as `x[][]` or `x[1][0..2][]`, row by row. */
  rowsOf(word: string, element: XmlElement): number[][] {
    const { cells, lengths } = this.cellsOf(word, element);
    const variables = this.resolve(word, element);
    const brackets = word.split("[").slice(1);
    const open = lengths.filter((_, dimension) => !/^\d+\]$/.test(brackets[dimension]));
    if (open.length !== 2 || variables.length < cells.length)
      throw errorAt(element, `${quote(word)} is not a whole matrix`);
    return range(open[0]).map((row) => variables.slice(row * open[1], (row + 1) * open[1]));
  }

  private cellsOf(
    word: string,
    element: XmlElement,
  ): { cells: number[]; lengths: number[]; declaration: Declaration } {
    const [id, ...brackets] = word.split("[");
    const declaration = this.declared.get(id);
    if (declaration?.sizes.length !== brackets.length)
      throw errorAt(element, `${quote(word)} is not a declared variable`);
    let cells = [0];
    const lengths = brackets.map((bracket, dimension) => {
      const size = declaration.sizes[dimension];
      const match = /^(?:(\d+)(?:\.\.(\d+))?)?\]$/.exec(bracket);
      const [low, high] = [Number(match?.[1] ?? 0), Number(match?.[2] ?? match?.[1] ?? size - 1)];
      if (!match || low > high || high >= size)
        throw errorAt(element, `${quote(word)} is not within its array`);
      const [outer, length] = [cells, high - low + 1];
      cells = arrayOf(
        outer.length * length,
        (at) => outer[Math.floor(at / length)] * size + low + (at % length),
      );
      return length;
    });
    return { cells, lengths, declaration };
  }

  private copyDomains(source: string, domains: (Domain | undefined)[], element: XmlElement): void {
    const sources = source.includes("[")
      ? this.resolve(source, element)
      : (this.declared.get(source)?.cells ?? []);
    const cells = [...sources].map((variable) => (variable < 0 ? undefined : this.domains[variable]));
    const only = cells.every((domain) => domain === cells[0])
      ? (cells[0] ?? this.namedDomains.get(source))
      : undefined;
    if (only) domains.fill(only);
    else if (cells.length === domains.length && cells.some(Boolean))
      cells.forEach((domain, cell) => (domains[cell] = domain));
    else throw errorAt(element, `${quote(source)} has no domain to copy`);
  }

  private *partOf(part: XmlElement, symbolic: boolean): Pausing<Domain> {
    const { id, as } = part.attributes;
    const copied: (Domain | undefined)[] = [undefined];
    if (as !== undefined) this.copyDomains(as, copied, part);
    const domain = copied[0] ?? (yield* this.domainOf(part, symbolic));
    if (id !== undefined) this.namedDomains.set(id, domain);
    return domain;
  }

  /** Equal domains are one object, so that constraints over them can share a table. */
  private *domainOf(element: XmlElement, symbolic: boolean): Pausing<Domain> {
    const fresh = yield* readDomain(
      element,
      symbolic ? (word) => this.symbols.declare(word, element) : undefined,
    );
    if (fresh.size === 0) throw errorAt(element, "the domain is empty");
    checkLimit("values in one domain", fresh.size, element.line);
    const key = `${symbolic} ${fresh.intervals.join()}`;
    const domain = this.knownDomains.get(key) ?? fresh;
    this.knownDomains.set(key, domain);
    return domain;
  }
}
