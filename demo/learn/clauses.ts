// Reads the editor's text: one clause on each line, in numbers as "1 -2", or in symbols or words as "(x₁ ∨ ¬x₂)".
import { literalName, SUBSCRIPTS } from "./notation.js";

export type Clauses = readonly (readonly number[])[];

const MOST = { variables: 12, clauses: 16 };

const SYNTAX = "Write one clause on each line, such as 1 -2 or (x₁ ∨ ¬x₂)";
const LITERAL = /^([-−¬!~])?[x+]?([1-9]\d*)$/i;
const AND = /∧|&&?|\band\b/i;
const OR = /\s*(?:∨|\|\|?|,|\bor\b|\bv\b)\s*|\s+/i;
/** In DIMACS, a 0 ends a clause. */
const ZERO = /(?<=\S\s+)0(?!\S)/;
/** DIMACS's comments and header. */
const IGNORED = /^\s*(c(\s|$)|p\s+cnf\s|#)/i;

function literalOf(word: string): number {
  const [, negation, variable] = LITERAL.exec(word) ?? [];
  if (word === "0") throw new Error("the variables are numbered from 1");
  if (!variable)
    throw new Error(
      `${word ? `“${word.slice(0, 20)}” is not a literal` : "a literal is missing"}. ${SYNTAX}`,
    );
  if (Number(variable) > MOST.variables) throw new Error(`this page draws up to ${MOST.variables} variables`);
  return (negation ? -1 : 1) * Number(variable);
}

/**
 * Reads one clause. Beside an "and", a clause of several literals `needsBrackets`, since the line could be read in two
 * ways without them.
 */
function clauseOf(text: string, needsBrackets: boolean): number[] {
  const inner = /^\((.*)\)$/.exec(text)?.[1];
  const words = (inner ?? text).trim().split(OR);
  if (words.some((word) => /[()]/.test(word)) || (needsBrackets && inner === undefined && words.length > 1))
    throw new Error(
      `a clause joins its literals by “or” alone, within at most one pair of brackets. ${SYNTAX}`,
    );
  const literals = [...new Set(words.map(literalOf))];
  const twice = literals.find((literal) => literals.includes(-literal));
  if (twice)
    throw new Error(
      `a clause with ${literalName(twice)} and ${literalName(-twice)} always holds, so leave it out`,
    );
  return literals;
}

function clausesOfLine(line: string): number[][] {
  const text = line
    .replace(/[₀-₉]/g, (digit) => String(SUBSCRIPTS.indexOf(digit)))
    .replace(/(?:\bnot\b|[¬!~])\s*/gi, "¬");
  const parts = text.split(AND);
  return parts
    .flatMap((part) => part.split(ZERO))
    .map((part) => part.trim())
    .filter(Boolean)
    .map((part) => clauseOf(part, parts.length > 1));
}

/** Reads the editor's text. The message of any error that it throws is meant for the user. */
export function parseClauses(text: string): Clauses {
  const clauses = text.split("\n").flatMap((line, index) => {
    try {
      return IGNORED.test(line) ? [] : clausesOfLine(line);
    } catch (cause) {
      throw new Error(`Line ${index + 1}: ${(cause as Error).message}.`, { cause });
    }
  });
  if (clauses.length === 0) throw new Error(`There is no clause yet. ${SYNTAX}.`);
  if (clauses.length > MOST.clauses)
    throw new Error(`This page draws up to ${MOST.clauses} clauses, and these are ${clauses.length}.`);
  return clauses;
}
