// The truth about a small formula, by trying every assignment. An assignment has bit v − 1 set if variable v is true.

export const holds = (bits: number, literal: number): boolean =>
  ((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);

export const oneFlipApart = (a: number, b: number): boolean => a !== b && ((a ^ b) & ((a ^ b) - 1)) === 0;

/** A formula's clusters, the largest first. A cluster is a set of solutions that single flips join. */
export function clustersOf(variables: number, clauses: readonly (readonly number[])[]): number[][] {
  const left = new Set(
    Array.from({ length: 2 ** variables }, (_, bits) => bits).filter((bits) =>
      clauses.every((clause) => clause.some((literal) => holds(bits, literal))),
    ),
  );
  const clusters = [];
  for (const seed of left) {
    const cluster = [seed];
    left.delete(seed);
    for (const bits of cluster)
      for (let bit = 0; bit < variables; bit++)
        if (left.delete(bits ^ (1 << bit))) cluster.push(bits ^ (1 << bit));
    clusters.push(cluster);
  }
  return clusters.sort((a, b) => b.length - a.length);
}

/** The value that a variable has throughout some solutions, or "free". */
export function stateIn(solutions: readonly number[], variable: number): "true" | "false" | "free" {
  if (solutions.every((bits) => holds(bits, variable))) return "true";
  return solutions.every((bits) => holds(bits, -variable)) ? "false" : "free";
}
