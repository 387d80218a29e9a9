// 2-opt: remove two roads of a tour and reverse the stretch between them, if that makes the tour shorter. Only
// exchanges that join near cities are tried. Distances may be asymmetric, so running sums of the backward less the
// forward lengths give the price of a reversal at once.

/** Cities, with the distance from a to b at `distances[a · count + b]`. That distance may differ from the way back. */
export interface Cities {
  readonly count: number;
  readonly distances: Float64Array;
  /** For each city, the nearest other cities, nearest first. */
  readonly neighbours: readonly Int32Array[];
}

export function tourLength({ count, distances }: Cities, tour: Int32Array): number {
  return tour.reduce(
    (length, city, index) => length + distances[city * count + tour[(index + 1) % count]],
    0,
  );
}

/** Improves a tour in place by reversing stretches of it, until no reversal that joins near cities helps. */
export function twoOpt(cities: Cities, tour: Int32Array): void {
  const { count, distances, neighbours } = cities;
  const places = new Int32Array(count);
  // How much longer the tour's first i roads are when driven backwards.
  const backwards = new Float64Array(count);
  const between = (from: number, to: number): number => distances[tour[from] * count + tour[to % count]];
  const survey = (): void => {
    for (let index = 0; index < count; index++) {
      places[tour[index]] = index;
      if (index > 0)
        backwards[index] = backwards[index - 1] + between(index, index - 1) - between(index - 1, index);
    }
  };
  // Smaller gains than this are rounding, and taking them could go round in circles.
  const leastGain = 1e-10 * tourLength(cities, tour);
  /** Replaces the roads that leave places a and b, if that is shorter. */
  const exchange = (a: number, b: number): boolean => {
    const [i, j] = a < b ? [a, b] : [b, a];
    if (j - i < 2) return false;
    const gain =
      between(i, i + 1) +
      between(j, j + 1) -
      between(i, j) -
      between(i + 1, j + 1) -
      backwards[j] +
      backwards[i + 1];
    if (gain <= leastGain) return false;
    tour.subarray(i + 1, j + 1).reverse();
    survey();
    return true;
  };
  const before = (city: number): number => (places[city] + count - 1) % count;

  survey();
  for (let improved = true; improved;) {
    improved = false;
    for (let city = 0; city < count; city++) {
      for (const near of neighbours[city]) {
        if (exchange(places[city], places[near]) || exchange(before(city), before(near))) improved = true;
      }
    }
  }
}
