// BP's inward pass on a forest, in whole numbers. Multiplying numbers of a million digits by small ones, once per
// variable, would take quadratic time. So each tree is cut into heavy paths, each step of a path is a 2 × 2
// matrix, and all products are balanced.
import { balancedProduct, times } from "../base/big-numbers.js";
import { RANGE_SIZE } from "../base/pace.js";
import type { Pace } from "../base/pace.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import type { Forest } from "../problem/cnf/forest.js";

/** The weight of the models of the subtree below a variable, with the variable true and with it false. */
type Counts = readonly [bigint, bigint];
/** A 2 × 2 matrix, row by row, that turns the counts of a variable into the counts of the variable above it. */
type Matrix = readonly [bigint, bigint, bigint, bigint];

const timesEach = (a: Counts, b: Counts): Counts => [a[0] * b[0], a[1] * b[1]];
const compose = ([a, b, c, d]: Matrix, [e, f, g, h]: Matrix): Matrix => [
  a * e + b * g,
  a * f + b * h,
  c * e + d * g,
  c * f + d * h,
];

const VISITS_PER_PAUSE = 1024;

export async function countForest(
  graph: FactorGraph,
  { order, parentEdges, roots }: Forest,
  weightOf: (literal: number) => bigint,
  pace: Pace,
): Promise<bigint> {
  const { offsets, literals } = graph;

  const product = <Factor>(
    factors: Factor[],
    one: Factor,
    multiply: (a: Factor, b: Factor) => Factor,
  ): Promise<Factor> => balancedProduct(factors, one, multiply, pace);

  // Each variable's clauses below it as a linked list, and the edge among them that leads to its largest subtree.
  const [firstBelow, nextBelow] = [new Int32Array(graph.variables).fill(-1), new Int32Array(graph.clauses)];
  const [sizes, heavyEdges] = [
    new Int32Array(graph.variables).fill(1),
    new Int32Array(graph.variables).fill(-1),
  ];
  await pace.forEach(order.length, (index) => {
    const clause = order[order.length - 1 - index];
    const parent = literals[parentEdges[clause]] >> 1;
    [nextBelow[clause], firstBelow[parent]] = [firstBelow[parent], clause];
    for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
      if (edge === parentEdges[clause]) continue;
      const size = sizes[literals[edge] >> 1];
      sizes[parent] += size;
      if (heavyEdges[parent] < 0 || size > sizes[literals[heavyEdges[parent]] >> 1])
        heavyEdges[parent] = edge;
    }
  });

  let visited = 0;

  /**
   * Two counts over the subtrees below a clause, leaving out the edge `without`: all their models, and the models in
   * which no variable satisfies the clause.
   */
  async function below(clause: number, without: number): Promise<Counts> {
    const factors: Counts[] = [];
    for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
      if (edge === parentEdges[clause] || edge === without) continue;
      const counts = await countsOf(literals[edge] >> 1);
      factors.push([counts[0] + counts[1], counts[~literals[edge] & 1]]);
    }
    return product(factors, [1n, 1n], timesEach);
  }

  async function stepOf(variable: number): Promise<Matrix> {
    if (++visited % VISITS_PER_PAUSE === 0) await pace.yield();
    const heavy = heavyEdges[variable];
    const light: Counts[] = [[weightOf(2 * variable), weightOf(2 * variable + 1)]];
    let step: Matrix = [1n, 0n, 1n, 0n];
    for (let clause = firstBelow[variable]; clause >= 0; clause = nextBelow[clause]) {
      const [all, failing] = await below(clause, heavy);
      const negated = literals[parentEdges[clause]] & 1;
      if (heavy < offsets[clause] || heavy >= offsets[clause + 1])
        light.push(negated ? [all - failing, all] : [all, all - failing]);
      else {
        const unhelped: Counts = literals[heavy] & 1 ? [all - failing, all] : [all, all - failing];
        step = negated ? [...unhelped, all, all] : [all, all, ...unhelped];
      }
    }
    const [whenTrue, whenFalse] = await product(light, [1n, 1n], timesEach);
    return [whenTrue * step[0], whenTrue * step[1], whenFalse * step[2], whenFalse * step[3]];
  }

  /**
   * The counts of the subtree below a variable. It recurses only into light subtrees, each at most half the size of its
   * parent's.
   */
  async function countsOf(top: number): Promise<Counts> {
    const steps: Matrix[] = [];
    for (
      let variable = top;
      variable >= 0;
      variable = heavyEdges[variable] < 0 ? -1 : literals[heavyEdges[variable]] >> 1
    ) {
      steps.push(await stepOf(variable));
    }
    const [whenTrue, , whenFalse] = await product<Matrix>(steps, [1n, 0n, 0n, 1n], compose);
    return [whenTrue, whenFalse];
  }

  const trees: bigint[] = [];
  let unused = 0;
  for (let index = 0; index < roots.length; index++) {
    const root = roots[index];
    if (index % RANGE_SIZE === 0) await pace.yield();
    if (firstBelow[root] < 0 && weightOf(2 * root) + weightOf(2 * root + 1) === 2n) unused++;
    else trees.push((await countsOf(root)).reduce((a, b) => a + b));
  }
  const hasEmptyClause = order.length < graph.clauses;
  return hasEmptyClause ? 0n : (await product(trees, 1n, times)) << BigInt(unused);
}
