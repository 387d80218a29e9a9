// Local search for the likeliest assignment. First, single variables take their best values. Then whole regions of
// variables do, each region solved exactly on a small junction tree while the other variables keep their values.
import { IndexSet } from "../../base/index-set.js";
import { RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { mix } from "../../base/random.js";
import type { Random } from "../../base/random.js";
import type { LiveValues } from "../../problem/factors/live-values.js";
import { logWeightOf, visitFactors, weightOf } from "../../problem/factors/model.js";
import { LOG_PENALTY, PENALIZED_MAX } from "./junction/arithmetic.js";
import { Buckets } from "./junction/buckets.js";
import { greedyPlan, leastFill } from "./junction/plan.js";
import { Region } from "./junction/region.js";
import { JunctionTree } from "./junction/tree.js";

/** A smaller gain in the logarithm of the weight may be rounding. */
const LEAST_GAIN = 1e-9;
/** A region's tables have at most 2 to this power entries. Regions grow by a factor while they fit, and else shrink. */
const REGION_BITS = 12;
const [FIRST_REGION, MOST_REGION, GROWTH] = [16, 4096, 1.25];
/** A region leaves out up to this share of the variables that it meets, which lets it reach further. */
const MOST_GAPS = 0.4;
/** The search ends after so many steps, which take a few seconds, or once each variable has been in so many regions in vain. */
const MOST_STEPS = 6e7;
const VAIN_VISITS = 60;
/** What setting up the tables of one variable costs, in the steps that MOST_STEPS counts. */
const STEPS_PER_BUCKET = 400;

export class Improver {
  private bestLogWeight = -Infinity;
  private readonly region: Region;

  /** `best` is changed in place, and is always a whole assignment of live values. */
  constructor(
    private readonly live: LiveValues,
    readonly best: Int32Array,
    private readonly random: Random,
  ) {
    this.region = new Region(live);
  }

  /** Improves an assignment one variable at a time, and keeps it if it is no worse than the best. */
  *offer(assignment: Int32Array): Pausing {
    const { model, logPriors } = this.live;
    const pending = new IndexSet(model.variables);
    for (let variable = model.variables - 1; variable >= 0; variable--) pending.add(variable);
    for (let turn = 0; pending.size > 0; turn++) {
      const variable = pending.items[pending.size - 1];
      if (this.moveToBest(variable, assignment))
        this.region.eachNeighbour(variable, (other) => pending.add(other));
      pending.remove(variable);
      if (turn % (RANGE_SIZE / 64) === 0) yield;
    }
    const logWeight = yield* logWeightOf(model, logPriors, assignment);
    if (logWeight < this.bestLogWeight) return;
    this.bestLogWeight = logWeight;
    this.best.set(assignment);
  }

  *searchRegions(): Pausing {
    const { region, random, best } = this;
    const { variables } = region.model;
    const trial = best.slice();
    const end = region.steps + MOST_STEPS;
    for (let size = FIRST_REGION, vain = 0; region.steps < end && vain < VAIN_VISITS * variables; yield) {
      const [gaps, salt] = [MOST_GAPS * random.next(), random.below(2 ** 30)];
      yield* region.grow([random.below(variables)], Math.round(size), (v) => mix(v + salt) >= gaps * 2 ** 32);
      const { plan } = yield* greedyPlan(region, leastFill, REGION_BITS);
      const filled = region.size === Math.round(size);
      size = plan ? Math.min(MOST_REGION, size * (filled ? GROWTH : 1)) : Math.max(1, size / GROWTH);
      vain += 1 + region.size;
      if (!plan) continue;
      const members = region.variables.subarray(0, region.size);
      const before = this.scoreOf(members, trial);
      const tree = new JunctionTree(new Buckets(region, plan, trial), PENALIZED_MAX);
      yield* tree.inward();
      yield* tree.decode();
      region.steps += plan.entries / 4 + STEPS_PER_BUCKET * region.size;
      if (this.scoreOf(members, trial) > before + LEAST_GAIN) vain = 0;
      for (const variable of members) best[variable] = trial[variable];
    }
  }

  /** Gives a variable its best value. Returns whether the value has changed. */
  private moveToBest(variable: number, assignment: Int32Array): boolean {
    const { live } = this;
    if (live.counts[variable] === 1) return false;
    const old = assignment[variable];
    let [best, toBeat] = [old, this.scoreAt(variable, assignment) + LEAST_GAIN];
    for (let value = 0; value < live.model.domains[variable]; value++) {
      if (value === old || !live.isLive(variable, value)) continue;
      assignment[variable] = value;
      const score = this.scoreAt(variable, assignment);
      if (score > toBeat) [best, toBeat] = [value, score];
    }
    return (assignment[variable] = best) !== old;
  }

  /** The logarithm of a variable's prior and factors, with a penalty for each 0. */
  private scoreAt(variable: number, assignment: Int32Array): number {
    const { model, logPriors } = this.live;
    let score = logPriors[model.offsets[variable] + assignment[variable]];
    visitFactors(model, variable, (group, index) => {
      score += Math.max(LOG_PENALTY, Math.log(weightOf(group, index, assignment)));
    });
    return score;
  }

  /** As `scoreAt`, for a whole region, with each factor counted once. */
  private scoreOf(members: Int32Array, assignment: Int32Array): number {
    const { model, logPriors } = this.live;
    const seen = new Set<number>();
    let score = 0;
    for (const variable of members) {
      score += logPriors[model.offsets[variable] + assignment[variable]];
      visitFactors(model, variable, (group, index) => {
        if (seen.has(group.first + index)) return;
        seen.add(group.first + index);
        score += Math.max(LOG_PENALTY, Math.log(weightOf(group, index, assignment)));
      });
    }
    return score;
  }
}
