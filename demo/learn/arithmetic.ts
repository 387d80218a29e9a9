// The arithmetic of one message, step by step, from the messages that went into it.
import type { EdgeMessage } from "cavity-sat";
import { fine, literalName, TINY, variableName } from "./notation.js";
import type { Algorithm } from "./notation.js";

export interface Rule {
  readonly algorithm: Algorithm;
  /** The share of the old message that a sweep keeps. */
  readonly damping: number;
}

/** What a sweep starts from. */
export interface State {
  readonly edges: readonly EdgeMessage[];
  readonly fixed: readonly number[];
}

/** How surely one of the clause's other literals fails it. */
interface Factor {
  readonly literal: number;
  readonly value: number;
  readonly lines: readonly string[];
  /** The places of the messages that the factor comes from. */
  readonly inputs: readonly number[];
}

export interface Working {
  readonly factors: readonly Factor[];
  /** The product of the factors, and the new message, which is the same unless there is damping. */
  readonly product: number;
  readonly value: number;
}

/**
 * As in the library, this floor stands for 0 in a product, so that a variable that is forced both ways still has a
 * ratio.
 */
const FLOOR = 1e-200;

/** A product ∏(1 − η) of some messages. */
interface Product {
  readonly value: number;
  readonly log: number;
  readonly line: string;
}

/** The factor 1 − η as text. A message near 1 is written with enough digits to give 1 − η, or as that difference itself. */
function termOf(message: number): string {
  const rest = 1 - message;
  if (rest > 0 && rest < TINY) return `(${fine(rest)})`;
  return `(1 − ${rest > 0 && rest < 0.1 ? message.toFixed(2 - Math.floor(Math.log10(rest))) : fine(message)})`;
}

function productOf(name: string, messages: readonly number[]): Product {
  const log = messages.reduce((sum, message) => sum + Math.log(Math.max(FLOOR, 1 - message)), 0);
  const value = messages.reduce((all, message) => all * (1 - message), 1);
  const terms = messages.map(termOf).join("");
  return { value, log, line: `${name} = ${terms ? `${terms} = ` : ""}${fine(value)}` };
}

function byWarnings(literal: number, same: number[], opposite: number[]): Pick<Factor, "value" | "lines"> {
  const [towards, against] = [same, opposite].map(
    (messages) => messages.filter((message) => message === 1).length,
  );
  const value = Number(against > towards);
  const lines = [
    `Warnings from other clauses: ${against} for ${literalName(-literal)}, ${towards} for ${literalName(literal)}`,
    `so it is ${value ? "" : "not "}pushed to fail: ${value}`,
  ];
  return { value, lines };
}

function byProducts(
  algorithm: Algorithm,
  same: number[],
  opposite: number[],
): Pick<Factor, "value" | "lines"> {
  const [U, S] = [productOf("U", same), productOf("S", opposite)];
  const [u, s] = [U, S].map(({ log }) => Math.exp(log - Math.max(U.log, S.log)));
  const fails = algorithm === "bp" ? u : u * (1 - S.value);
  const value = fails / (fails + s);
  const [inLetters, inFigures] =
    algorithm === "bp" ? ["U", fine(U.value)] : ["U(1 − S)", fine(U.value * (1 - S.value))];
  const ratio = `${inLetters} / (${inLetters} + S) = ${inFigures} / (${inFigures} + ${fine(S.value)}) = ${fine(value)}`;
  const torn = `Both are 0: it is needed both ways, which is a contradiction. The engine takes ${fine(value)}`;
  return { value, lines: [U.line, S.line, U.value + S.value === 0 ? torn : ratio] };
}

/** How the messages to a free variable become its row in the table. */
export function weightLines(algorithm: Algorithm, { edges }: State, variable: number): string[] {
  const [forTrue, forFalse] = [variable, -variable].map((own) =>
    edges.filter(({ literal }) => literal === own).map(({ message }) => message),
  );
  if (algorithm === "wp") {
    const [towards, against] = [forTrue, forFalse].map(
      (messages) => messages.filter((message) => message === 1).length,
    );
    return [`${towards} for true − ${against} for false = ${String(towards - against).replace("-", "−")}`];
  }
  const [T, F] = [productOf("T", forFalse), productOf("F", forTrue)];
  if (T.value + F.value === 0) return [T.line, F.line, "Both are 0: the messages contradict each other"];
  if (algorithm === "bp")
    return [T.line, F.line, `true: T / (T + F) = ${fine(T.value / (T.value + F.value))}`];
  const total = T.value + F.value - T.value * F.value;
  const shares = [T.value * (1 - F.value), F.value * (1 - T.value), T.value * F.value].map((weight) =>
    fine(weight / total),
  );
  return [T.line, F.line, `true : false : free = T(1 − F) : F(1 − T) : TF = ${shares.join(" : ")}`];
}

export function workOut({ algorithm, damping }: Rule, { edges, fixed }: State, place: number): Working {
  const { clause } = edges[place];
  const placesOf = (literal: number): number[] =>
    edges.flatMap((edge, index) => (edge.literal === literal && edge.clause !== clause ? [index] : []));
  const factorOf = ({ literal }: EdgeMessage): Factor => {
    if (fixed.includes(literal) || fixed.includes(-literal)) {
      const value = Number(fixed.includes(-literal));
      const line = `${variableName(literal)} is fixed, and ${value ? "fails" : "satisfies"} the clause: ${value}`;
      return { literal, value, lines: [line], inputs: [] };
    }
    const places = [placesOf(literal), placesOf(-literal)];
    const [same, opposite] = places.map((own) => own.map((index) => edges[index].message));
    const working =
      algorithm === "wp" ? byWarnings(literal, same, opposite) : byProducts(algorithm, same, opposite);
    return { literal, inputs: places.flat(), ...working };
  };
  const factors = edges.filter((edge, index) => edge.clause === clause && index !== place).map(factorOf);
  const product = factors.reduce((all, { value }) => all * value, 1);
  return { factors, product, value: (1 - damping) * product + damping * edges[place].message };
}
