import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Csp } from "./csp.js";

/** Edges are numbered constraint by constraint, in the order of each scope. */
export interface Wiring {
  readonly firstEdges: readonly number[];
  /** Shape [edges]: each edge's variable. */
  readonly variableOf: readonly number[];
  readonly constraintOf: readonly number[];
  /** Shape [variables]: each variable's edges. */
  readonly edgesOf: readonly (readonly number[])[];
}

export function* wiringOf({ domains, constraints }: Csp): Pausing<Wiring> {
  const [firstEdges, variableOf, constraintOf]: number[][] = [[], [], []];
  const edgesOf: number[][] = [];
  yield* forEach(domains.length, () => edgesOf.push([]));
  yield* forEach(constraints.length, (constraint) => {
    firstEdges.push(variableOf.length);
    for (const variable of constraints[constraint].scope) {
      edgesOf[variable].push(variableOf.push(variable) - 1);
      constraintOf.push(constraint);
    }
  });
  return { firstEdges, variableOf, constraintOf, edgesOf };
}
