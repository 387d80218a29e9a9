// Problems as formulas for our own SAT solver: one Boolean variable for each value of each variable.
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import type { Pace } from "../../base/pace.js";
import { TRUE } from "./assignment.js";
import { ANY, range } from "../csp/csp.js";
import type { Constraint, Csp } from "../csp/csp.js";
import { graphOf } from "./factor-graph.js";
import type { FactorGraph } from "./factor-graph.js";
import type { Adjacency } from "../graph/graph.js";
import { cliqueFirst } from "../graph/core.js";

/** Above this size, "at most one" is a ladder of extra variables, not a clause per pair. */
const PAIRWISE = 16;

export class Encoding {
  private readonly offsets = new IntList();
  private readonly literals = new IntList();
  private readonly firsts: number[] = [];
  private variables = 0;

  /** Each variable gets at least one value. */
  constructor(private readonly sizes: readonly number[]) {
    this.offsets.push(0);
    for (const [variable, size] of sizes.entries()) {
      this.firsts.push(this.variables);
      checkLimit("variables", (this.variables += size));
      this.add(range(size).map((value) => this.has(variable, value)));
    }
  }

  get graph(): FactorGraph {
    return graphOf(this.variables, this.offsets.length - 1, this.offsets.view(), this.literals.view());
  }

  /** The literal that says that a variable has a value. */
  has(variable: number, value: number): number {
    return 2 * (this.firsts[variable] + value);
  }

  fresh(): number {
    return 2 * this.variables++;
  }

  add(clause: readonly number[]): void {
    for (const literal of clause) this.literals.push(literal);
    this.offsets.push(this.literals.length);
    checkLimit("literals", this.literals.length);
  }

  atMostOne(variable: number): void {
    const literals = range(this.sizes[variable]).map((value) => this.has(variable, value));
    if (literals.length <= PAIRWISE)
      return literals.forEach((a, index) =>
        literals.slice(0, index).forEach((b) => this.add([a ^ 1, b ^ 1])),
      );
    literals.reduce((anyEarlier, literal) => {
      const anySoFar = this.fresh();
      for (const clause of [
        [anyEarlier ^ 1, literal ^ 1],
        [anyEarlier ^ 1, anySoFar],
        [literal ^ 1, anySoFar],
      ])
        this.add(clause);
      return anySoFar;
    });
  }

  /** Each variable's first value in a model, from 1. */
  decode(model: ArrayLike<number>): Int32Array {
    return Int32Array.from(
      this.sizes,
      (size, variable) => 1 + range(size).findIndex((value) => model[this.firsts[variable] + value] === TRUE),
    );
  }
}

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
    await pace.breathe();
  }
  return encoding;
}

/**
 * Colours can be renamed at will, so let them first appear in order: the i-th vertex takes one of the first i, and
 * the i-th of a clique at the front takes colour i itself.
 */
export async function encodeColoring(graph: Adjacency, colors: number, pace: Pace): Promise<Encoding> {
  checkLimit("literals", graph.ends.length * colors);
  const encoding = new Encoding(new Array<number>(graph.variables).fill(colors));
  const { order, cliqueSize } = cliqueFirst(graph);
  if (cliqueSize > colors) {
    encoding.add([]);
    return encoding;
  }
  order.slice(0, colors).forEach((vertex, index) => {
    for (const color of range(colors))
      if (index < cliqueSize ? color !== index : color > index)
        encoding.add([encoding.has(vertex, color) ^ 1]);
  });
  const separate = (start: number, end: number): void => {
    for (let arc = 2 * start; arc < 2 * end; arc += 2) {
      for (let color = 0; color < colors; color++)
        encoding.add([
          encoding.has(graph.ends[arc], color) ^ 1,
          encoding.has(graph.ends[arc + 1], color) ^ 1,
        ]);
    }
  };
  await pace.inRanges(graph.ends.length / 2, separate, 1 << 12);
  return encoding;
}
