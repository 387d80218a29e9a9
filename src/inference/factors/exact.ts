// The marginals, the partition function and the likeliest assignment, found exactly on a junction tree over all
// variables that have a choice of values.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { factorsPerPause, weightOf } from "../../problem/factors/model.js";
import { LOG_MAX, LOG_SUM, PLAIN_SUM } from "./junction/arithmetic.js";
import { Buckets } from "./junction/buckets.js";
import type { Plan } from "./junction/plan.js";
import { OUTSIDE } from "./junction/region.js";
import type { Region } from "./junction/region.js";
import { JunctionTree } from "./junction/tree.js";
import type { Findings, Task } from "./types.js";

/** The logarithm of the product of the priors and factors that have no variable in the region. */
function* logWeightOutside(buckets: Buckets): Pausing<number> {
  const { region, assignment } = buckets;
  const { model, live, places } = region;
  let total = model.logConstant;
  yield* forEach(model.variables, (variable) => {
    if (places[variable] === OUTSIDE) total += live.logPriors[model.offsets[variable] + assignment[variable]];
  });
  for (const group of model.groups) {
    const add = (index: number): void => {
      if (buckets.scopeOf(group, index).length === 0) total += Math.log(weightOf(group, index, assignment));
    };
    yield* forEach(group.count, add, factorsPerPause(group.sizes.length));
  }
  return total;
}

/** Answers a task by a plan. Returns undefined if no assignment has any weight. */
export function* answerExactly(region: Region, plan: Plan, task: Task): Pausing<Findings | undefined> {
  const { model, live } = region;
  const assignment = new Int32Array(model.variables);
  yield* forEach(model.variables, (variable) => (assignment[variable] = live.firstLive(variable)));
  const buckets = new Buckets(region, plan, assignment);
  let tree = new JunctionTree(buckets, task === "map" ? LOG_MAX : PLAIN_SUM);
  let logInside = yield* tree.inward();
  while (logInside === undefined) logInside = yield* (tree = tree.with(LOG_SUM)).inward();
  const logTotal = logInside + (yield* logWeightOutside(buckets));
  if (logTotal === -Infinity) return undefined;
  if (task === "pr") return { logZ: logTotal };
  if (task === "map") {
    yield* tree.decode();
    return { assignment };
  }
  const marginals = new Float64Array(live.logPriors.length);
  yield* forEach(
    model.variables,
    (variable) => (marginals[model.offsets[variable] + live.firstLive(variable)] = 1),
  );
  yield* tree.marginals(marginals);
  return { marginals, logZ: logTotal };
}
