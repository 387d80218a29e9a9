// Counting by search. A component is a part of the formula that shares no free variable with the rest. Its count is the
// sum over the two values of its branch variable, and the count under a value is the product over the components that
// are left. Counts of components are cached.
//
// A CDCL solver refutes the values that leave no model. So every component that is entered has a model, and a component
// without a shown variable counts 1.
import { assert } from "../../base/assert.js";
import { bitsOf } from "../../base/big-numbers.js";
import type { Random } from "../../base/random.js";
import { FALSE, FREE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import { satisfying } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { UnitPropagation } from "../../problem/cnf/unit-propagation.js";
import type { Solver } from "../../search/cdcl/solver.js";
import type { Meters } from "../../search/run.js";
import { Cache } from "./cache.js";
import { Components } from "./components.js";
import type { Component } from "./components.js";

/** The weight of a component's models and, for marginals, of those in which each of its shown variables is true. */
export interface Tally {
  readonly total: bigint;
  readonly variables: number[];
  readonly whenTrue: bigint[];
}

/** A task yields another task whose tally it needs, or nothing to pause. The search may be deeper than the call stack allows. */
type Task<Result = Tally> = Generator<Task | undefined, Result, Tally>;

const NO_MARGINALS = { variables: [], whenTrue: [] };
const CACHE_BYTES = 2 ** 28;
/** About how many bytes of the heap an entry of the cache takes, and each number in that entry beside its digits. */
const OVERHEAD = { entry: 160, number: 40 };
/** The visits, to edges and to the solver's watches, between two looks at the clock. */
const SLICE = 200_000;
/** A longer clause is left to the solver, which does not read it anew for each forced literal. */
const LONGEST_RESCANNED = 128;
/** The work of one visit to an edge or a watch. */
const WORK_PER_VISIT = 8;

export interface Counting {
  readonly graph: FactorGraph;
  /** The unit propagation and the solver have both propagated the graph's unit clauses, and the solver has just found a model. */
  readonly units: UnitPropagation;
  readonly solver: Solver;
  /** The order in which to branch, as for `Components`. */
  readonly ranks: Int32Array;
  /** A literal's weight: 1 if it is hidden, and not 0 if a model can have it. Marginals and draws need weights above 0. */
  readonly weightOf: (literal: number) => bigint;
  readonly marginals: boolean;
}

const productOf = (factors: Tally[]): bigint => factors.reduce((product, { total }) => product * total, 1n);

export class Counter {
  private readonly components: Components;
  private readonly cache = new Cache<Tally>(
    CACHE_BYTES,
    ({ total, whenTrue }) => OVERHEAD.entry + (1 + whenTrue.length) * (OVERHEAD.number + bitsOf(total) / 8),
  );
  /**
   * A model under the branches taken so far. The branch that agrees with this model is taken first, and needs no call
   * of the solver.
   */
  private readonly witness: Assignment;
  /** Shape [variables]: sums for `merge`. */
  private readonly sums: bigint[];
  private visitsBooked = 0;

  constructor(
    private readonly meters: Meters,
    private readonly counting: Counting,
  ) {
    this.components = new Components(counting.graph, counting.units, counting.ranks);
    this.sums = new Array<bigint>(counting.marginals ? counting.graph.variables : 0).fill(0n);
    this.witness = counting.solver.assignment();
  }

  /** The tallies of the formula's independent parts. Their product is its count. */
  factors(): Promise<Tally[]> {
    return this.perform(this.factorsOf(this.allVariables(), 0, 0));
  }

  /** Draws a model with a chance in proportion to its weight. Under a projection, only the shown values are random. */
  draw(random: Random): Promise<Assignment> {
    return this.perform(this.drawing(random));
  }

  private allVariables(): Int32Array {
    return new Int32Array(this.counting.graph.variables).map((_, variable) => variable);
  }

  private async perform<Result>(root: Task<Result>): Promise<Result> {
    const { budget, reporter } = this.meters;
    const { solver } = this.counting;
    const stack: Task<Tally | Result>[] = [root];
    for (let result: Tally | undefined; ;) {
      const next = stack[stack.length - 1].next(result as Tally);
      if (next.done && stack.pop() === root) return next.value as Result;
      if (next.done) result = next.value as Tally;
      else if (next.value) stack.push(next.value);
      const visits = this.components.work + solver.ticks - this.visitsBooked;
      if (visits < SLICE) continue;
      this.visitsBooked += visits;
      budget.spend(WORK_PER_VISIT * visits);
      await reporter.tick({ phase: "search", conflicts: solver.conflicts });
    }
  }

  /** One tally for each shown literal on the trail from `forcedFrom`, each loose variable and each component. */
  private *factorsOf(variables: Int32Array, forcedFrom: number, depth: number): Task<Tally[]> {
    const { units, ranks, weightOf } = this.counting;
    const { components, loose } = this.components.split(variables, depth);
    const factors: Tally[] = [];
    for (const literal of units.trail.slice(forcedFrom))
      if (ranks[literal >> 1] > 0)
        factors.push(this.single(literal >> 1, weightOf(literal), literal & 1 ? 0n : weightOf(literal)));
    for (const variable of loose)
      factors.push(
        this.single(variable, weightOf(2 * variable) + weightOf(2 * variable + 1), weightOf(2 * variable)),
      );
    for (const component of components) factors.push(yield* this.tallyOf(component, depth));
    return factors;
  }

  /** The tally of a component that a split at `depth` has given, from the cache if it is there. */
  private *tallyOf(component: Component, depth: number): Task {
    const { key } = component;
    const known = key === undefined ? undefined : this.cache.get(key);
    const tally = known ?? (yield this.tally(component, depth + 1));
    if (key !== undefined && !known) this.cache.set(key, tally);
    return tally;
  }

  /** Goes down the tree of the search once, and takes each branch with a chance in proportion to its count. */
  private *drawing(random: Random): Task<Assignment> {
    const { units, solver, weightOf } = this.counting;
    const [forcedFrom, assumed] = [units.trail.length, solver.assumptions.length];
    const looseLiterals: number[] = [];
    const parts = [{ variables: this.allVariables(), depth: 0 }];
    for (let part = parts.pop(); part; part = parts.pop()) {
      const { components, loose } = this.components.split(part.variables, part.depth);
      for (const variable of loose) {
        const whenTrue = weightOf(2 * variable);
        looseLiterals.push(
          2 * variable + Number(random.belowBig(whenTrue + weightOf(2 * variable + 1)) >= whenTrue),
        );
      }
      for (const component of components) {
        yield* this.drawBranch(component, part.depth, random);
        parts.push({ variables: component.variables, depth: part.depth + 1 });
      }
      yield undefined;
    }
    const model = this.witness.slice();
    for (const literal of looseLiterals) model[literal >> 1] = satisfying(literal);
    units.undo(forcedFrom);
    solver.retract(assumed);
    return model;
  }

  /** Gives a component's branch variable a value, which stays assumed, and keeps the witness a model. */
  private *drawBranch(component: Component, depth: number, random: Random): Task<void> {
    const { units, solver } = this.counting;
    const { total } = yield* this.tallyOf(component, depth);
    const [forcedFrom, assumed] = [units.trail.length, solver.assumptions.length];
    const witnessed = 2 * component.branch + +(this.witness[component.branch] === FALSE);
    solver.assume(witnessed);
    assert(units.assume(witnessed), "the witness is no model");
    const factors = yield* this.factorsOf(component.variables, forcedFrom, depth + 1);
    if (random.belowBig(total) < productOf(factors)) return;
    units.undo(forcedFrom);
    solver.retract(assumed);
    solver.assume(witnessed ^ 1);
    const found = units.assume(witnessed ^ 1) && (yield* this.findWitness(component.variables, forcedFrom));
    assert(found, "a branch with a count above 0 has no model");
  }

  private single(variable: number, total: bigint, whenTrue: bigint): Tally {
    return this.counting.marginals
      ? { total, variables: [variable], whenTrue: [whenTrue] }
      : { total, ...NO_MARGINALS };
  }

  private *tally({ variables, branch }: Component, depth: number): Task {
    const { units, solver } = this.counting;
    const [forcedFrom, assumed] = [units.trail.length, solver.assumptions.length];
    const witnessed = 2 * branch + +(this.witness[branch] === FALSE);
    const branches: Tally[][] = [];
    for (const literal of [witnessed, witnessed ^ 1]) {
      solver.assume(literal);
      if (
        units.assume(literal) &&
        (literal === witnessed || (yield* this.findWitness(variables, forcedFrom)))
      )
        branches.push(yield* this.factorsOf(variables, forcedFrom, depth));
      units.undo(forcedFrom);
      solver.retract(assumed);
    }
    return this.merge(branches);
  }

  /** Returns whether the component has a model under the last branch. If it has, that model becomes the witness. */
  private *findWitness(variables: Int32Array, forcedFrom: number): Task<boolean> {
    const { units, solver } = this.counting;
    const forced = units.trail.slice(forcedFrom);
    if (forced.every((literal) => this.witnessBears(literal))) {
      for (const literal of forced) this.witness[literal >> 1] = satisfying(literal);
      return true;
    }
    solver.focusOn(variables);
    let status;
    while ((status = solver.search(solver.ticks + SLICE)) === "paused") yield undefined;
    if (status === "unsat") return false;
    for (const variable of variables)
      this.witness[variable] = satisfying(2 * variable + +!solver.isTrue(2 * variable));
    return true;
  }

  /** Whether the clauses that a forced literal fails still hold, with the witness for the free variables. */
  private witnessBears(literal: number): boolean {
    const { graph, units } = this.counting;
    const { offsets, clauses } = units.occurrences;
    if (this.witness[literal >> 1] === satisfying(literal)) return true;
    for (let at = offsets[literal ^ 1]; at < offsets[(literal ^ 1) + 1]; at++) {
      if (graph.offsets[clauses[at] + 1] - graph.offsets[clauses[at]] > LONGEST_RESCANNED) return false;
      let holds = false;
      for (let edge = graph.offsets[clauses[at]]; edge < graph.offsets[clauses[at] + 1] && !holds; edge++) {
        const other = graph.literals[edge];
        const value = units.assignment[other >> 1];
        holds = (value === FREE ? this.witness[other >> 1] : value) === satisfying(other);
      }
      if (!holds) return false;
    }
    return true;
  }

  /** The sum over the branches of the product of each branch's factors. Every branch has the same shown variables. */
  private merge(branches: Tally[][]): Tally {
    const { sums } = this;
    const totals = branches.map(productOf);
    const total = totals.reduce((sum, term) => sum + term);
    if (!this.counting.marginals) return { total, ...NO_MARGINALS };
    branches.forEach((factors, branch) => {
      for (const factor of factors) {
        const others = totals[branch] / factor.total;
        factor.variables.forEach((variable, index) => {
          sums[variable] = (branch > 0 ? sums[variable] : 0n) + others * factor.whenTrue[index];
        });
      }
    });
    const variables = branches[0].flatMap((factor) => factor.variables);
    return { total, variables, whenTrue: variables.map((variable) => sums[variable]) };
  }
}
