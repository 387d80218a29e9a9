// How the methods of colouring share the work.
import type { Coloring } from "../../engine/reinforced.js";
import type { Adjacency } from "../../problem/graph/adjacency.js";
import { isNearMiss } from "../../search/local/rearrangement.js";
import { suitsTabu } from "../../search/local/tabu.js";
import { PRIORITY, lowIfNegative } from "../../search/method.js";
import type { Method } from "../../search/method.js";
import type { Findings } from "../../search/outcome.js";
import { complexityMargin } from "../../search/stages/judge.js";
import { VARIED_COLORING } from "./parameters.js";

type Weigh = NonNullable<Method["weigh"]>;

/** Once few clashes are left in a large graph, a slower reinforcement is by far the best hope. */
const AFTER_NEAR_MISS = PRIORITY.high / 4;

/** Tabu search is a rival on such a graph. With fewer colours it pays only on a small graph, and a move costs more in a larger one. */
const TABU = { fromColors: 6, upToVertices: 10_000 };
/**
 * Where tabu search is a rival, either it or reinforcement may win by far, and the walk seldom does. These are their
 * priorities while they have had as few clashes as any method. Found on ten DIMACS graphs.
 */
const RIVALS = {
  dense: { tabu: 2, reinforce: 0.1, walk: 0.1 },
  sparse: { tabu: 0.4, reinforce: 2, walk: 0.1 },
};
/** A graph is dense if this share of all pairs of vertices are edges. */
const DENSE_FROM = 0.25;
/** A rival's priority falls as the square of its fewest clashes over those of all methods, each counted with this many more. */
const ADDED_CLASHES = 4;

/**
 * The priorities of the searches beside varied reinforcements, on a graph with few colours. Tabu search finds the rarest
 * colourings of a small graph, and from `tabuFallsFrom` vertices its priority falls as the cube of the size. Found on random
 * graphs with 3 to 5 colours.
 */
const BESIDE_VARIED = { walk: 0.2, tabu: 3, tabuFallsFrom: 250 };

/** Gives a method its `weigh`, and returns the same method. */
export function weighed(method: Method, weigh: Weigh): Method {
  return Object.assign(method, { weigh });
}

/** Reinforcement colours more graphs than surveys do, and sooner. Beside it, the surveys matter only until they give Σ. */
export function besideReinforcement(priority: number, { complexity }: Findings): number {
  return Math.min(priority, complexity === undefined ? PRIORITY.normal : PRIORITY.low);
}

/** `favoured` says that the graph is large and locally like a tree, and `asked` that the caller wants message passing. */
export function weighReinforcement({ variables }: Adjacency, favoured: boolean, asked: boolean): Weigh {
  // In a small graph, the varied reinforcements wait for this attempt, and a negative Σ means little.
  const margin = variables > VARIED_COLORING.upTo ? 0 : Infinity;
  function claim(own: number, { fewestViolated = Infinity }: Findings): number {
    if (favoured && isNearMiss(fewestViolated, variables)) return Math.max(own, AFTER_NEAR_MISS);
    return favoured || asked ? own : Math.min(own, PRIORITY.normal);
  }
  return (own, all) => lowIfNegative(claim(own, all), all, margin);
}

export function walkBesideVaried(own: number): number {
  return Math.min(own, BESIDE_VARIED.walk);
}

export function tabuBesideVaried({ variables }: Adjacency): Weigh {
  const priority = BESIDE_VARIED.tabu * Math.min(1, BESIDE_VARIED.tabuFallsFrom / variables) ** 3;
  return (_, all) => lowIfNegative(priority, all, complexityMargin(variables));
}

/** Undefined if tabu search is no rival on this graph. */
export function rivalPriorities({ graph, colors }: Coloring): typeof RIVALS.dense | undefined {
  if (colors < TABU.fromColors || graph.variables > TABU.upToVertices || !suitsTabu(graph)) return undefined;
  return graph.ends.length >= DENSE_FROM * graph.variables ** 2 ? RIVALS.dense : RIVALS.sparse;
}

/** Replaces a method's own priority by one that follows from how near it has come to a colouring. */
export function asRival(method: Method, priority: number): Method {
  return weighed(method, (_, { fewestViolated: fewest = 0 }) => {
    const { fewestViolated: own = fewest } = method.findings;
    return priority * ((fewest + ADDED_CLASHES) / (own + ADDED_CLASHES)) ** 2;
  });
}
