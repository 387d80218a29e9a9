// The CPU engine's kernels, in AssemblyScript. The host posts a task to every shard, and threads take them.
import * as map from "../src/engine/cpu/memory-map";
import { drawMessages, dropSatisfied } from "./clauses";
import { groupTerms, variableTerms } from "./complexity";
import { shardAt } from "./lanes";
import { choose, rank } from "./selection";
import { sweepGroup } from "./sweep";
import { merge, publish, weigh } from "./variables";

/** Checks of the state before a thread sleeps: about as long as the host's work between two tasks. */
const SPINS = 200000;

function runOnGroups(task: u32, shard: usize): void {
  if (task == map.TASK_SWEEP || task == map.TASK_MEASURE) publish(shard);
  store<f64>(shard + map.RESIDUAL, 0);
  store<f64>(shard + map.MAX_CHANGE, 0);
  let complexity = task == map.TASK_MEASURE ? variableTerms(shard) : 0;
  for (let index: u32 = 0; index < load<u32>(shard + map.GROUP_COUNT); index++) {
    const group = load<u32>(shard + map.GROUPS) + index * map.GROUP_BYTES;
    if (task == map.TASK_SWEEP) sweepGroup(shard, group);
    else if (task == map.TASK_MEASURE) complexity += groupTerms(shard, group);
    else if (task == map.TASK_DROP) dropSatisfied(shard, group);
    else drawMessages(shard, group);
  }
  store<f64>(shard + map.COMPLEXITY, complexity);
}

/** Runs the posted task on a shard, unless another thread has taken it. */
export function take(index: u32): void {
  const shard = shardAt(index);
  if (atomic.cmpxchg<i32>(shard + map.STATE, map.STATE_POSTED, map.STATE_TAKEN) != map.STATE_POSTED) return;
  const task = load<u32>(map.TASK);
  if (task == map.TASK_MERGE) merge(shard);
  if (task == map.TASK_MERGE || task == map.TASK_WEIGH) weigh(shard);
  else if (task == map.TASK_RANK) rank(shard);
  else if (task == map.TASK_CHOOSE) choose(shard);
  else runOnGroups(task, shard);
  atomic.cmpxchg<i32>(shard + map.STATE, map.STATE_TAKEN, map.STATE_DONE);
  atomic.notify(shard + map.STATE, 2);
}

/** Waits a moment, without sleeping, for a shard to leave `state`. Returns the state then. */
export function spin(index: u32, state: i32): i32 {
  const place = shardAt(index) + map.STATE;
  for (let turn = 0; turn < SPINS && atomic.load<i32>(place) == state; turn++);
  return atomic.load<i32>(place);
}

/** One turn of a helper thread: waits for a task and runs it. Returns false once the engine has closed. */
export function serve(index: u32): bool {
  const state = atomic.load<i32>(shardAt(index) + map.STATE);
  if (state == map.STATE_POSTED) take(index);
  else if (state != map.STATE_CLOSED && spin(index, state) == state) {
    atomic.wait<i32>(shardAt(index) + map.STATE, state, -1);
  }
  return state != map.STATE_CLOSED;
}
