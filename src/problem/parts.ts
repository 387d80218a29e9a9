// Constraints that share no variable, directly or through other constraints, can be satisfied apart. A part is one such
// connected component, or many small components together, so that a problem never has more than a few dozen parts.
import { range } from "../base/arrays.js";
import { forEach } from "../base/pace.js";
import type { Pausing } from "../base/pace.js";
import { graphOf } from "./cnf/factor-graph.js";
import type { FactorGraph } from "./cnf/factor-graph.js";
import { listArcs } from "./graph/adjacency.js";
import type { Adjacency } from "./graph/adjacency.js";

/**
 * Components join a part, smallest first, until the part has this share of the edges, or the next component is `leap`
 * times its size.
 */
const PART = { share: 1 / 32, leap: 4 };

/** Which variables each constraint holds. No constraint is empty. */
interface Scopes {
  readonly variables: number;
  readonly constraints: number;
  /** The first edge of a constraint, or for `constraints` the number of edges. */
  startOf(this: void, constraint: number): number;
  variableAt(this: void, edge: number): number;
}

export interface Part<Problem> {
  /** For each variable of the part, its number in the whole problem. */
  readonly origins: Int32Array;
  readonly edges: number;
  build(): Pausing<Problem>;
}

/** For each variable, the lowest variable of its component, by union-find. */
function* rootsOf({ variables, constraints, startOf, variableAt }: Scopes): Pausing<Int32Array> {
  const parents = new Int32Array(variables);
  yield* forEach(variables, (variable) => (parents[variable] = variable));
  const rootOf = (start: number): number => {
    let variable = start;
    while (parents[variable] !== variable) variable = parents[variable] = parents[parents[variable]];
    return variable;
  };
  yield* forEach(constraints, (constraint) => {
    for (let edge = startOf(constraint) + 1; edge < startOf(constraint + 1); edge++) {
      const [one, other] = [rootOf(variableAt(edge - 1)), rootOf(variableAt(edge))];
      parents[Math.max(one, other)] = Math.min(one, other);
    }
  });
  yield* forEach(variables, (variable) => (parents[variable] = parents[parents[variable]]));
  return parents;
}

/** The parts, roughly from the smallest. `build` gets a part's constraints, and each variable's number within its part. */
function* partsOf<Problem>(
  scopes: Scopes,
  build: (
    size: { variables: number; edges: number },
    constraints: Int32Array,
    places: Int32Array,
  ) => Pausing<Problem>,
): Pausing<Part<Problem>[]> {
  const { variables, constraints, startOf, variableAt } = scopes;
  const roots = yield* rootsOf(scopes);
  const rootOfConstraint = (constraint: number): number => roots[variableAt(startOf(constraint))];
  const sizes = new Int32Array(variables);
  yield* forEach(constraints, (at) => (sizes[rootOfConstraint(at)] += startOf(at + 1) - startOf(at)));

  // Sorting by the number of binary digits is enough. Variables in no constraint have the size 0, and stay out.
  const { arcs: bySize } = yield* listArcs(
    33,
    sizes.map((size) => 32 - Math.clz32(size)),
  );
  const [partOfRoot, edges] = [new Int32Array(variables), [0]];
  yield* forEach(variables, (place) => {
    const [size, sofar] = [sizes[bySize[place]], edges[edges.length - 1]];
    if (size > PART.leap * sofar || sofar >= PART.share * startOf(constraints)) edges.push(0);
    edges[(partOfRoot[bySize[place]] = edges.length - 1)] += size;
  });
  if (edges.length <= 2) return [];

  const members = yield* listArcs(
    edges.length,
    roots.map((root) => partOfRoot[root]),
  );
  const [owners, places] = [new Int32Array(constraints), new Int32Array(variables)];
  yield* forEach(
    constraints,
    (constraint) => (owners[constraint] = partOfRoot[rootOfConstraint(constraint)]),
  );
  yield* forEach(
    variables,
    (at) => (places[members.arcs[at]] = at - members.offsets[members.ends[members.arcs[at]]]),
  );
  const owned = yield* listArcs(edges.length, owners);
  const listOf = ({ offsets, arcs }: Adjacency, part: number): Int32Array =>
    arcs.subarray(offsets[part], offsets[part + 1]);
  return range(edges.length)
    .slice(1)
    .map((part) => {
      const origins = listOf(members, part);
      const size = { variables: origins.length, edges: edges[part] };
      return { origins, edges: edges[part], build: () => build(size, listOf(owned, part), places) };
    });
}

/** The parts of a formula that has no empty clause, or none if it would be a single part. */
export function formulaParts({
  variables,
  clauses,
  offsets,
  literals,
}: FactorGraph): Pausing<Part<FactorGraph>[]> {
  const scopes: Scopes = {
    variables,
    constraints: clauses,
    startOf: (clause) => offsets[clause],
    variableAt: (edge) => literals[edge] >> 1,
  };
  return partsOf(scopes, function* (size, own, places) {
    const [starts, renumbered] = [new Int32Array(own.length + 1), new Int32Array(size.edges)];
    yield* forEach(own.length, (index) => {
      let at = starts[index];
      for (let edge = offsets[own[index]]; edge < offsets[own[index] + 1]; edge++)
        renumbered[at++] = 2 * places[literals[edge] >> 1] + (literals[edge] & 1);
      starts[index + 1] = at;
    });
    return graphOf(size.variables, own.length, starts, renumbered);
  });
}

/** The parts of a graph, or none if it would be a single part. The vertices of a part keep their order. */
export function graphParts({ variables, ends }: Adjacency): Pausing<Part<Adjacency>[]> {
  const scopes: Scopes = {
    variables,
    constraints: ends.length / 2,
    startOf: (pair) => 2 * pair,
    variableAt: (arc) => ends[arc],
  };
  return partsOf(scopes, function* (size, own, places) {
    const renumbered = new Int32Array(size.edges);
    yield* forEach(size.edges, (arc) => (renumbered[arc] = places[ends[2 * own[arc >> 1] + (arc & 1)]]));
    return yield* listArcs(size.variables, renumbered);
  });
}
