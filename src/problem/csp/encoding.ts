import { range } from "../../base/arrays.js";
import type { Pace } from "../../base/pace.js";
import { Encoding } from "../cnf/direct-encoding.js";
import { ANY } from "./csp.js";
import type { Constraint, Csp } from "./csp.js";

/** A value needs an allowed tuple that holds it. Unit propagation then prunes as DTP does. */
function encodeAllowed(encoding: Encoding, { scope, table: { sizes, tuples } }: Constraint): void {
  // For each position, the supports of each value, and last those of every value.
  const supports = sizes.map((size) => range(size + 1).map(() => new Set<number>()));
  const direct = scope.length === 2 && !tuples.includes(ANY);
  for (let at = 0; at < tuples.length; at += scope.length) {
    const chosen = direct ? 0 : encoding.fresh();
    scope.forEach((variable, position) => {
      const value = tuples[at + position];
      supports[position][value === ANY ? sizes[position] : value].add(
        direct ? encoding.has(scope[1 - position], tuples[at + 1 - position]) : chosen,
      );
      if (!direct && value !== ANY) encoding.add([chosen ^ 1, encoding.has(variable, value)]);
    });
  }
  scope.forEach((variable, position) => {
    for (const value of range(sizes[position]))
      encoding.add([
        encoding.has(variable, value) ^ 1,
        ...supports[position][value],
        ...supports[position][sizes[position]],
      ]);
  });
}

export async function encodeCsp({ domains, constraints }: Csp, pace: Pace): Promise<Encoding> {
  const encoding = new Encoding(domains);
  await pace.inRanges(
    domains.length,
    (start, end) => range(end - start).forEach((index) => encoding.atMostOne(start + index)),
    1 << 12,
  );
  for (const constraint of constraints) {
    const { scope, table } = constraint;
    if (table.allowed) encodeAllowed(encoding, constraint);
    for (let at = 0; !table.allowed && at < table.tuples.length; at += scope.length) {
      encoding.add(
        scope.map((variable, position) => encoding.has(variable, table.tuples[at + position]) ^ 1),
      );
    }
    await pace.yield();
  }
  return encoding;
}
