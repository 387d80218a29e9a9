import { Random } from "../../../base/random.js";
import { atOnce, forEach } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import type { Csp } from "../../../problem/csp/csp.js";
import { forcedBy } from "../../../problem/csp/forced.js";
import { checkTokenLimits } from "../../../problem/csp/token-limits.js";
import { fullToken } from "../../../problem/csp/tokens.js";
import { ForneyBp } from "./forney-bp.js";
import type { Passing } from "./passing.js";
import { Ptp } from "./ptp.js";
import { normalise } from "./weights.js";
import type { Obedience } from "./weights.js";

export type PassingAlgorithm = "ptp" | "forney-bp" | "sdbp";

export function createPassing(
  csp: Csp,
  algorithm: PassingAlgorithm,
  obedience: Obedience | undefined,
): Passing {
  checkTokenLimits(csp, algorithm);
  return algorithm === "ptp" ? new Ptp(csp, obedience) : new ForneyBp(csp, obedience, algorithm === "sdbp");
}

const CONSTRAINTS_PER_PAUSE = 64;

/**
 * The first messages of the constraints: the tokens that a few random choices of single values would force, and a
 * little weight on all that the constraint allows.
 */
export function drawingRightMessages(passing: Passing, seed: number): Pausing {
  const random = new Random(seed);
  const { constraints } = passing.csp;
  const draw = (constraint: number): void => {
    const { table } = constraints[constraint];
    table.sizes.forEach((size, position) => {
      const edge = passing.wiring.firstEdges[constraint] + position;
      const weights = new Float64Array(2 ** size);
      weights[forcedBy(table, position, table.sizes.map(fullToken))] = 0.01;
      for (let choice = 0; choice < 2 * size; choice++)
        weights[
          forcedBy(
            table,
            position,
            table.sizes.map((other) => 1 << random.below(other)),
          )
        ] += random.next();
      normalise((passing.right[edge] = passing.messageFrom(edge, (_a, b) => weights[b])));
    });
  };
  return forEach(constraints.length, draw, CONSTRAINTS_PER_PAUSE);
}

export function drawRightMessages(passing: Passing, seed: number): void {
  atOnce(drawingRightMessages(passing, seed));
}
