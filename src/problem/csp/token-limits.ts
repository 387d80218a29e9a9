import { sum } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import type { Csp } from "./csp.js";

/** The largest domain, and the largest sum of the domains of one constraint, that each algorithm takes. */
export const TOKEN_LIMITS = {
  dtp: { domain: 30, scope: Infinity },
  ptp: { domain: 10, scope: 20 },
  sdbp: { domain: 6, scope: 14 },
  "forney-bp": { domain: 6, scope: 14 },
} as const;

type Limited = keyof typeof TOKEN_LIMITS;

/** The largest domain and the largest sum of a constraint's domains. */
export function extentOf({ domains, constraints }: Csp): { domain: number; scope: number } {
  return {
    domain: domains.reduce((most, size) => Math.max(most, size), 0),
    scope: constraints.reduce((most, { table }) => Math.max(most, sum(table.sizes)), 0),
  };
}

export function checkTokenLimits(csp: Csp, algorithm: Limited): void {
  const [found, limit] = [extentOf(csp), TOKEN_LIMITS[algorithm]];
  if (found.domain > limit.domain)
    throw new CavityError(
      "limit",
      `a domain of ${found.domain} values is past ${algorithm}'s limit of ${limit.domain}`,
    );
  if (found.scope > limit.scope)
    throw new CavityError(
      "limit",
      `a constraint whose domains add up to ${found.scope} values is past ${algorithm}'s limit of ${limit.scope}`,
    );
}
