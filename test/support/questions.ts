// Questions about small formulas, and their answers by enumeration. Nothing here uses the code under test.
import fc from "fast-check";
import { dimacs } from "./formulas.js";

/** Each weight in sixtieths, and a way to write it. */
const WEIGHTS = [
  [0, "0"],
  [6, "0.1"],
  [15, "2.5e-1"],
  [20, "1/3"],
  [30, ".5"],
  [45, "+0.75"],
  [60, "1"],
  [140, "7/3"],
  [600, "1E+1"],
];

/** Adds assumptions, weights and perhaps a projection to a formula. */
export const asking = (formulas, { projected = true } = {}) =>
  formulas.chain((formula) => {
    const variable = fc.integer({ min: 1, max: formula.variables });
    const literal = fc.tuple(variable, fc.boolean()).map(([v, positive]) => (positive ? v : -v));
    const weight = fc.oneof(
      { weight: 8, arbitrary: fc.constantFrom(...WEIGHTS.slice(1)) },
      { weight: 1, arbitrary: fc.constant(WEIGHTS[0]) },
    );
    return fc
      .record({
        assumptions: fc.array(literal, { maxLength: 3 }),
        given: fc.uniqueArray(fc.tuple(literal, weight), { selector: ([own]) => own, maxLength: 12 }),
        show: projected
          ? fc.option(fc.uniqueArray(variable), { nil: undefined, freq: 2 })
          : fc.constant(undefined),
      })
      .map(({ given, ...rest }) => {
        const paired = ([own, [sixtieths]]) => sixtieths <= 60 || given.some(([other]) => other === -own);
        return { ...formula, ...rest, weights: new Map(given.filter(paired)) };
      });
  });

/** As a file of the counting competition, with directives before and after the clauses. */
export function fileOf({ clauses, variables, weights, show }) {
  const lines = [...weights].map(([literal, [, text]]) => `c p weight ${literal} ${text} 0\n`);
  const [first, second] = show
    ? [`c p show ${[...show.slice(0, 2), 0].join(" ")}\n`, `c ind ${[...show.slice(2), 0].join(" ")}\n`]
    : ["", ""];
  return `${first}${dimacs(clauses, variables)}${lines.join("")}${second}`;
}

/** The distinct models over the shown variables. */
export function modelsOf({ variables, clauses, assumptions = [], show = undefined }) {
  const shown = show?.toSorted((a, b) => a - b) ?? Array.from({ length: variables }, (_, index) => index + 1);
  const found = new Map();
  for (let bits = 0; bits < 2 ** variables; bits++) {
    const isTrue = (literal) => ((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);
    const model = shown.map((variable) => (isTrue(variable) ? variable : -variable));
    if (assumptions.every(isTrue) && clauses.every((clause) => clause.some(isTrue)))
      found.set(model.join(), model);
  }
  return [...found.values()];
}

/** The count as `total` over `unit`, and each shown variable's share of it. */
export function answerTo(question) {
  const { weights, show, variables } = question;
  const sixtieths = (literal) => BigInt(weights.get(literal)?.[0] ?? 60 - (weights.get(-literal)?.[0] ?? 0));
  const weighed = modelsOf(question).map((model) => [
    model,
    model.reduce((all, own) => all * sixtieths(own), 1n),
  ]);
  const sum = (rows) => rows.reduce((all, [, weight]) => all + weight, 0n);
  const total = sum(weighed);
  const shares = weighed[0]?.[0].map(
    (_, place) => Number(sum(weighed.filter(([model]) => model[place] > 0))) / Number(total),
  );
  return { total, unit: 60n ** BigInt(show?.length ?? variables), shares };
}
