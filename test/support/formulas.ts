// Small formulas and the truth about them, by enumeration. Nothing here uses the code under test.
import fc from "fast-check";

export const ENGINES = ["reference", "cpu", "gpu"] as const;

export function satisfies(clauses, model) {
  const holds = new Set(model);
  return (
    model.every((literal) => !holds.has(-literal)) &&
    clauses.every((clause) => clause.some((literal) => holds.has(literal)))
  );
}

export function clausesOf({ clauses, offsets, literals }) {
  return Array.from({ length: clauses }, (_, clause) => [
    ...literals.subarray(offsets[clause], offsets[clause + 1]),
  ]);
}

/** The number of models, and the share of them in which each variable is true. */
export function enumerate({ variables, clauses }) {
  const trueIn = new Array(variables).fill(0);
  let models = 0;
  for (let bits = 0; bits < 2 ** variables; bits++) {
    const isTrue = (literal) => ((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);
    if (!clauses.every((clause) => clause.some(isTrue))) continue;
    models++;
    for (let variable = 0; variable < variables; variable++) trueIn[variable] += (bits >> variable) & 1;
  }
  return { models, marginals: trueIn.map((count) => count / models) };
}

/** Any formula at all: repeated literals, tautologies, units and unused variables included. */
export const anyFormula = fc.integer({ min: 1, max: 9 }).chain((variables) => {
  const literal = fc
    .tuple(fc.integer({ min: 1, max: variables }), fc.boolean())
    .map(([v, positive]) => (positive ? v : -v));
  const clause = fc.oneof(
    { weight: 6, arbitrary: fc.array(literal, { minLength: 2, maxLength: 4 }) },
    { weight: 1, arbitrary: fc.array(literal, { minLength: 1, maxLength: 1 }) },
  );
  return fc.record({
    variables: fc.constant(variables),
    clauses: fc.array(clause, { maxLength: 5 * variables, size: "max" }),
  });
});

/** A formula whose factor graph has no cycle: each clause holds at most one variable that came before it. */
export const forest = fc
  .array(fc.record({ anchor: fc.nat(), joined: fc.nat(5), fresh: fc.nat(2), signs: fc.nat(7) }), {
    minLength: 1,
    maxLength: 9,
    size: "max",
  })
  .map((plans) => {
    let variables = 1;
    const clauses = plans.map(({ anchor, joined, fresh, signs }) => {
      const clause = joined > 0 || variables > 10 ? [1 + (anchor % variables)] : [++variables];
      for (let added = 0; added < fresh && variables < 12; added++) clause.push(++variables);
      return clause.map((variable, index) => ((signs >> index) & 1 ? -variable : variable));
    });
    return { variables: variables + (plans[0].anchor % 2), clauses };
  });

/** Property tests are seeded, so that a run repeats. */
export const seeded = (numRuns) => ({ seed: 20, numRuns });

/** n + 1 pigeons in n holes: unsatisfiable. */
export function pigeonhole(holes) {
  const range = (count) => Array.from({ length: count }, (_, index) => index);
  const sits = (pigeon, hole) => pigeon * holes + hole + 1;
  const apart = range(holes).flatMap((hole) =>
    range(holes + 1).flatMap((a) => range(a).map((b) => [-sits(a, hole), -sits(b, hole)])),
  );
  return [...range(holes + 1).map((pigeon) => range(holes).map((hole) => sits(pigeon, hole))), ...apart];
}

export function dimacs(clauses, variables = Math.max(0, ...clauses.flat().map(Math.abs))) {
  return `p cnf ${variables} ${clauses.length}\n${clauses.map((clause) => `${[...clause, 0].join(" ")}\n`).join("")}`;
}
