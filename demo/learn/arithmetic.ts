// One message, worked out by hand from those that went into it.
import type { EdgeMessage } from "cavity-sat";
import { figure, literalName, variableName } from "./notation.js";
import type { Algorithm } from "./notation.js";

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
  /** The places of the messages that it comes from. */
  readonly inputs: readonly number[];
}

export interface Working {
  readonly factors: readonly Factor[];
  readonly value: number;
}

/** As in the library, this stands for 0 in a product, so that a variable that is forced both ways still has a ratio. */
const FLOOR = 1e-200;

function product(name: string, messages: readonly number[]): { value: number; log: number; line: string } {
  const log = messages.reduce((sum, message) => sum + Math.log(Math.max(FLOOR, 1 - message)), 0);
  const terms = messages.map((message) => `(1 − ${figure(message)})`).join("");
  return {
    value: Math.exp(log),
    log,
    line: `${name} = ${terms ? `${terms} = ` : ""}${figure(Math.exp(log))}`,
  };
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
  const [U, S] = [product("U", same), product("S", opposite)];
  const [u, s] = [U, S].map(({ log }) => Math.exp(log - Math.max(U.log, S.log)));
  const fails = algorithm === "bp" ? u : u * (1 - S.value);
  const value = fails / (fails + s);
  const [inLetters, inFigures] =
    algorithm === "bp" ? ["U", figure(U.value)] : ["U(1 − S)", figure(U.value * (1 - S.value))];
  const ratio = `${inLetters} / (${inLetters} + S) = ${inFigures} / (${inFigures} + ${figure(S.value)}) = ${figure(value)}`;
  const torn = `Both are 0 or nearly: it is needed both ways, which is a contradiction. The engine takes ${figure(value)}`;
  return { value, lines: [U.line, S.line, figure(U.value + S.value) === "0" ? torn : ratio] };
}

export function workOut(algorithm: Algorithm, { edges, fixed }: State, place: number): Working {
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
  return { factors, value: factors.reduce((all, { value }) => all * value, 1) };
}
