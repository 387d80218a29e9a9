import { range } from "../../base/arrays.js";
import { forEachTuple } from "./csp.js";
import type { Csp } from "./csp.js";
import { forcedBy } from "./forced.js";
import { checkTokenLimits } from "./token-limits.js";
import { fullToken } from "./tokens.js";

/**
 * Whether a constraint is locally compatible, by Definitions 4 and 5 of Tu, Mao and Zhao. If all constraints are,
 * state-decoupled BP equals weighted probabilistic token passing.
 */
export function isLocallyCompatible(csp: Csp, constraint: number): boolean {
  const { scope, table } = csp.constraints[constraint];
  checkTokenLimits({ domains: table.sizes, constraints: [{ scope, table }] }, "ptp");
  checkTokenLimits(csp, "dtp");
  // A(u): the values that each of u's other constraints allows at all.
  const reachable = scope.map((variable) =>
    csp.constraints.reduce((token, other, index) => {
      const position = other.scope.indexOf(variable);
      return index === constraint || position < 0
        ? token
        : token & forcedBy(other.table, position, other.table.sizes.map(fullToken));
    }, fullToken(csp.domains[variable])),
  );
  let compatible = true;
  scope.forEach((_, v) => {
    // A larger token forces a larger token, so it is enough to try single values.
    forEachTuple(
      table.sizes.map((size, u) => (u === v ? [0] : range(size).map((value) => 1 << value))),
      (others) => {
        const tokens = others.with(v, forcedBy(table, v, others));
        if (
          tokens[v] !== 0 &&
          scope.some((_, u) => u !== v && (reachable[u] & ~forcedBy(table, u, tokens)) !== 0)
        )
          compatible = false;
      },
    );
  });
  return compatible;
}
