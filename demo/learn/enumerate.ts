import type { Formula } from "cavity-sat";

function clausesOf({ clauses, offsets, literals }: Formula): number[][] {
  return Array.from({ length: clauses }, (_, clause) => [
    ...literals.subarray(offsets[clause], offsets[clause + 1]),
  ]);
}

/** The truth, by trying every assignment: the models that hold `fixed`, and how many make each variable true. */
export function enumerate(formula: Formula, fixed: readonly number[]): { models: number; trueIn: number[] } {
  const clauses = [...clausesOf(formula), ...fixed.map((literal) => [literal])];
  const holds = (bits: number, literal: number): boolean =>
    ((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);
  const models = Array.from({ length: 2 ** formula.variables }, (_, bits) => bits).filter((bits) =>
    clauses.every((clause) => clause.some((literal) => holds(bits, literal))),
  );
  const trueIn = Array.from(
    { length: formula.variables },
    (_, index) => models.filter((bits) => holds(bits, index + 1)).length,
  );
  return { models: models.length, trueIn };
}
