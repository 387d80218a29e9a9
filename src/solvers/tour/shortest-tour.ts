// An ant colony for the travelling salesman problem. search/ants/colony.ts explains the method. Here a component is a
// road between two cities. Each ant's tour is improved by 2-opt, and the shortest tour of each round leaves pheromone.
import { CavityError, hasCode, quote } from "../../base/errors.js";
import { checkOptions, OPTIONS } from "../../base/options.js";
import { Pace } from "../../base/pace.js";
import type { StopOptions } from "../../base/pace.js";
import { deriveSeed, Random } from "../../base/random.js";
import { chosen, Colony, COLONY_OPTIONS } from "../../search/ants/colony.js";
import type { ColonyOptions } from "../../search/ants/colony.js";
import { tourLength, twoOpt } from "./two-opt.js";
import type { Cities } from "./two-opt.js";

/** The time limit and the signal end the search with the best tour so far. */
export interface TourOptions extends StopOptions, ColonyOptions {
  readonly seed?: number;
}

export interface Tour {
  /** Every city once, as an index into the matrix, from city 0. */
  readonly tour: number[];
  /** The tour's length, including the road back to the start. */
  readonly length: number;
}

const VARIANT = { alpha: 1, beta: 2, evaporation: 0.2, bestOnly: true, limits: true };
const ANTS = 20;
const NEIGHBOURS = 12;
const MOST_IDLE_ROUNDS = 100;
/** The most cities. The matrix of distances is held four times over in f64. */
const MOST_CITIES = 5000;

function citiesOf(matrix: ArrayLike<ArrayLike<number>>): Cities {
  const { length: count } = Object(matrix) as { length?: number };
  if (count === undefined) throw new CavityError("input", "the distances must be a square matrix");
  if (count > MOST_CITIES)
    throw new CavityError("limit", `${count} is past the limit of ${MOST_CITIES} cities`);
  const distances = new Float64Array(count * count);
  for (let from = 0; from < count; from++) {
    if (matrix[from]?.length !== count)
      throw new CavityError("input", `the matrix is not square: row ${from} does not have ${count} entries`);
    for (let to = 0; to < count; to++) {
      const distance = from === to ? 0 : matrix[from][to];
      if (!(Number.isFinite(distance) && distance >= 0)) {
        throw new CavityError(
          "input",
          `the distance from ${from} to ${to} must be a finite number from 0, not ${quote(String(distance))}`,
        );
      }
      distances[from * count + to] = distance;
    }
  }
  const neighbours = Array.from({ length: count }, (_, from) => {
    const row = distances.subarray(from * count, (from + 1) * count);
    const reach = row.toSorted()[Math.min(NEIGHBOURS, count - 1)];
    const near = Int32Array.from(row.keys()).filter((to) => to !== from && row[to] <= reach);
    return near.sort((a, b) => row[a] - row[b]).slice(0, NEIGHBOURS);
  });
  return { count, distances, neighbours };
}

/** An ant goes to a near city if one is left, and else to any. */
function buildTour({ count, neighbours }: Cities, colony: Colony, start: number): Int32Array {
  const [tour, options, visited] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
  tour[0] = start;
  for (let step = 1; step < count; step++) {
    const from = tour[step - 1];
    visited[from] = 1;
    let open = 0;
    for (const to of neighbours[from]) if (!visited[to]) options[open++] = from * count + to;
    if (open === 0) for (let to = 0; to < count; to++) if (!visited[to]) options[open++] = from * count + to;
    tour[step] = colony.choose(options, open) - from * count;
  }
  return tour;
}

/** A short round trip through all cities, by an ant colony with 2-opt. It is not proved to be the shortest. */
export async function shortestTour(
  distances: ArrayLike<ArrayLike<number>>,
  options: TourOptions = {},
): Promise<Tour> {
  checkOptions(options, ["seed", "time", ...COLONY_OPTIONS], ["signal"]);
  const { seed = OPTIONS.seed.default } = options;
  const pace = new Pace(options);
  const cities = citiesOf(distances);
  const { count } = cities;
  const symmetric = cities.distances.every(
    (distance, road) => distance === cities.distances[(road % count) * count + Math.floor(road / count)],
  );
  let best: Int32Array = Int32Array.from({ length: count }, (_, city) => city);
  let length = tourLength(cities, best);
  const unit = length / count;
  const visibility = cities.distances.map((distance) => 1 / (distance / unit + 1e-6));
  const colony = new Colony(
    visibility,
    { ...chosen(VARIANT, options), steps: count, choices: NEIGHBOURS / 2 },
    seed,
  );
  const random = new Random(deriveSeed(seed, 1));
  try {
    while (count > 2 && length > 0 && colony.idleRounds < MOST_IDLE_ROUNDS) {
      for (let ant = 0; ant < ANTS; ant++) {
        const tour = buildTour(cities, colony, random.below(count));
        twoOpt(cities, tour);
        const cost = tourLength(cities, tour);
        if (cost < length) [best, length] = [tour, cost];
        const roads = Array.from(tour, (city, index) => [city, tour[(index + 1) % count]]);
        colony.report(
          Int32Array.from(
            roads.flatMap(([a, b]) => (symmetric ? [a * count + b, b * count + a] : [a * count + b])),
          ),
          cost,
        );
        await pace.yield();
      }
      colony.endRound();
    }
  } catch (error) {
    if (!hasCode(error, "stopped")) throw error;
  }
  const tour = [...best.subarray(best.indexOf(0)), ...best.subarray(0, best.indexOf(0))];
  return { tour, length: tourLength(cities, Int32Array.from(tour)) };
}
