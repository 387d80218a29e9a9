// What the answers to all problems share. An answer is either the object of `--json`, or lines that each start with a
// letter: "c" for a comment, "s" for the status, "o" for a cost and "v" for values.
import { reserveHeap } from "#platform";
import { CavityError, messageOf, quote } from "../../base/errors.js";

/** The heap that parsing takes for each byte of an answer. */
const HEAP_PER_BYTE = 4;
/** The longest answer, which is just under the longest string that V8 can make. */
const MOST_BYTES = 500 * 2 ** 20;
const [SPACE, OPENING_BRACE] = [32, 123];

export function answerError(message: string, line?: number): CavityError {
  return new CavityError("input", message, { line });
}

export function textOf(answer: Uint8Array): string {
  if (answer.length > MOST_BYTES) throw new CavityError("limit", "the answer is past the limit of 500 MiB");
  reserveHeap(HEAP_PER_BYTE * answer.length);
  return new TextDecoder().decode(answer);
}

function noSolution(status: string, line?: number): CavityError {
  return answerError(`the answer is ${quote(status)}, so there is no solution to check`, line);
}

/** The fields of an answer in JSON, or undefined if the answer is not JSON. Throws unless `key` is among them. */
export function jsonFields(answer: Uint8Array, key: string): Record<string, unknown> | undefined {
  if (answer.find((byte) => byte > SPACE) !== OPENING_BRACE) return undefined;
  const text = textOf(answer);
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(text) as Record<string, unknown>;
  } catch (cause) {
    throw answerError(`the answer is not one JSON object: ${messageOf(cause)}`);
  }
  if (fields.status === "unsat" || fields.status === "unknown") throw noSolution(fields.status);
  if (fields[key] === undefined) throw answerError(`the answer has no "${key}" field`);
  return fields;
}

/** The field `key` of an answer in JSON, which must be a list of integers. */
export function integersIn(fields: Record<string, unknown>, key: string): number[] {
  const list = fields[key];
  if (Array.isArray(list) && list.every(Number.isSafeInteger)) return list as number[];
  throw answerError(`"${key}" must be a list of integers`);
}

export function integerOf(word: string, line?: number): number {
  if (/^[-+]?\d+$/.test(word) && Number.isSafeInteger(Number(word))) return Number(word);
  throw answerError(`${quote(word)} is not an integer`, line);
}

interface AnswerLine {
  readonly letter: string;
  /** The whole line, without the blanks around it. */
  readonly text: string;
  /** The words after the letter. */
  readonly words: string[];
  /** The line's number, from 1. */
  readonly line: number;
}

/**
 * The lines that start with one of `letters`. Any other line is an error, unless it is a comment or the status of a
 * solution.
 */
export function* answerLines(answer: Uint8Array, letters = ["v"]): Generator<AnswerLine> {
  if (answer.every((byte) => byte <= SPACE)) throw answerError("the answer is empty");
  let line = 0;
  for (const [, raw] of textOf(answer).matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    const text = raw.trim();
    if (text === "" || /^(c|s\s+(satisfiable|optimum found)$)/i.test(text)) continue;
    const [first, ...words] = text.split(/\s+/);
    const letter = first.toLowerCase();
    if (letter === "s") throw noSolution(text, line);
    if (!letters.includes(letter)) throw answerError(`expected a "v" line, not ${quote(text)}`, line);
    yield { letter, text, words, line };
  }
}
