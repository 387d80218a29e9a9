// Probabilistic token passing (PTP), from Tu, Mao and Zhao, "Is SP BP?". A token is a set of a variable's values, and a
// message is a distribution over tokens. A variable intersects the tokens that its other constraints send. A constraint
// sends the token that its other variables' tokens force. For colouring this is survey propagation.
import type { Csp } from "../../../problem/csp/csp.js";
import { forcedTables } from "./forced-tables.js";
import { Passing } from "./passing.js";
import { intersections, normalise } from "./weights.js";
import type { Obedience, Scaled } from "./weights.js";

/** Probabilistic token passing, plain or weighted. */
export class Ptp extends Passing {
  constructor(csp: Csp, obedience: Obedience | undefined) {
    super(csp, obedience, (size) => 2 ** size);
  }

  /**
   * A variable's message: λ(a) = Σ_m ω(a | m)·I(m), where I is the distribution of the intersection and ω the
   * obedience.
   */
  private obey({ weights, logScale }: Scaled, variable: number): Scaled {
    if (!this.obedience) return { weights, logScale };
    const passed = new Float64Array(weights.length);
    for (let m = 1; m < weights.length; m++) {
      for (let a = m; a > 0 && weights[m] > 0; a = (a - 1) & m)
        passed[a] += this.omega(a, m, variable) * weights[m];
    }
    return { weights: passed, logScale };
  }

  private intersectionsAt(variable: number, domain: number): Scaled[] {
    return intersections(
      this.wiring.edgesOf[variable].map((edge) => this.right[edge]),
      2 ** this.csp.domains[variable],
      domain,
    );
  }

  updateVariable(variable: number): void {
    const told = this.intersectionsAt(variable, this.allowed[variable]);
    this.wiring.edgesOf[variable].forEach((edge, index) =>
      normalise((this.left[edge] = this.obey(told[index], variable).weights)),
    );
  }

  /**
   * A constraint's message: ρ(b) = Σ_t [F(t) = b]·∏ λ(t_u), where F(t) is the token that the other variables' tokens t
   * force.
   */
  computeRight(edge: number): Float64Array {
    const constraint = this.wiring.constraintOf[edge];
    const first = this.wiring.firstEdges[constraint];
    const { table } = this.csp.constraints[constraint];
    const { results, shifts } = forcedTables(table)[edge - first];
    const message = new Float64Array(this.tokensAt(edge));
    const add = (position: number, index: number, weight: number): void => {
      if (position === shifts.length) message[results[index]] += weight;
      else if (first + position === edge) add(position + 1, index, weight);
      else
        this.left[first + position].forEach(
          (lambda, token) =>
            lambda > 0 && add(position + 1, index | (token << shifts[position]), weight * lambda),
        );
    };
    add(0, 0, 1);
    return message.fill(0, 0, 1);
  }

  summarise(variable: number, domain: number): Scaled {
    return this.obey(this.intersectionsAt(variable, domain)[this.wiring.edgesOf[variable].length], variable);
  }

  messageFrom(edge: number, weightOf: (a: number, b: number) => number): Float64Array {
    return new Float64Array(this.tokensAt(edge)).map((_, b) => (b === 0 ? 0 : weightOf(b, b)));
  }

  weightIn(message: Float64Array, a: number): number {
    return message[a];
  }
}
