import type { Csp } from "./csp.js";

/** Edges are numbered constraint by constraint, in the order of each scope. */
export interface Wiring {
  readonly firstEdges: readonly number[];
  /** Shape [edges]. */
  readonly variableOf: readonly number[];
  readonly constraintOf: readonly number[];
  /** Shape [variables]. */
  readonly edgesOf: readonly (readonly number[])[];
}

export function wiringOf({ domains, constraints }: Csp): Wiring {
  const wiring = {
    firstEdges: [] as number[],
    variableOf: [] as number[],
    constraintOf: [] as number[],
    edgesOf: domains.map((): number[] => []),
  };
  constraints.forEach(({ scope }, constraint) => {
    wiring.firstEdges.push(wiring.variableOf.length);
    for (const variable of scope) {
      wiring.edgesOf[variable].push(wiring.variableOf.push(variable) - 1);
      wiring.constraintOf.push(constraint);
    }
  });
  return wiring;
}
