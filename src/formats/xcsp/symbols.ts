import { quote } from "../../base/errors.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** A symbol starts with a letter, so it is never taken for an integer, and holds nothing that tuples or XML reserve. */
export const isSymbol = (word: string): boolean => /^[\p{L}_][\p{L}\p{M}\p{N}_.-]*$/u.test(word);

/** The values of a file's symbolic variables. Each symbol has one code, from 0 in the order of their first mention. */
export class Symbols {
  /** Each symbol, by its code. */
  readonly names: string[] = [];
  private readonly codes = new Map<string, number>();

  /** Returns the code of a symbol in a domain. */
  declare(word: string, element: XmlElement): number {
    if (!isSymbol(word)) throw errorAt(element, `${quote(word)} is not a symbol`);
    const code = this.codes.get(word) ?? this.names.push(word) - 1;
    this.codes.set(word, code);
    return code;
  }

  codeOf(word: string): number | undefined {
    return this.codes.get(word);
  }
}

/** Splits "7x3", which stands for three sevens. A word that is itself a value, such as the symbol "box3", stands once. */
export function runOf(word: string, isValue: (word: string) => boolean): [value: string, times: number] {
  const run = isValue(word) ? null : /^(.+)x(\d+)$/.exec(word);
  return run ? [run[1], Number(run[2])] : [word, 1];
}
