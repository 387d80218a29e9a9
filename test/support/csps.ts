import { Random } from "../../src/base/random.js";

const range = (count) => Array.from({ length: count }, (_, index) => index);

/** A small problem with mixed domains and arities, wildcards, repeated tuples and repeated variables. */
export function randomCsp(seed, mostArity = 3) {
  const random = new Random(seed);
  const domains = range(2 + random.below(4)).map(() => 2 + random.below(2));
  const constraints = range(1 + random.below(6)).map(() => {
    const scope = range(1 + random.below(mostArity)).map(() => random.below(domains.length));
    const tuples = range(random.below(2 + 2 * scope.length)).map(() =>
      scope.map((variable) => (random.below(8) === 0 ? -1 : random.below(domains[variable]))),
    );
    return { scope, [random.below(3) === 0 ? "allowed" : "forbidden"]: tuples };
  });
  return { domains, constraints };
}

export function solves({ constraints }, values) {
  return constraints.every(
    ({ scope, allowed, forbidden }) =>
      (allowed ?? forbidden).some((tuple) =>
        tuple.every((value, p) => value === -1 || value === values[scope[p]]),
      ) === Boolean(allowed),
  );
}

export function solutionsOf(definition) {
  const all = definition.domains.reduce(
    (partial, size) => partial.flatMap((values) => range(size).map((value) => [...values, value])),
    [[]],
  );
  return all.filter((values) => solves(definition, values));
}
