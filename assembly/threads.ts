// The threads' side of src/base/threads.ts. A task has numbered items, which do not depend on each other. Each thread
// is dealt a run of the items, so that it meets the same data in every sweep, and then takes what other threads have left.
// A module exports `post`, `isDone`, `postings` and `awaitTask`, and a `take` of its own that claims and completes one
// item. The file is also built without threads, to be translated to JavaScript.
import * as map from "../src/generated/threads-map";

/** How often a waiting thread reads a word before it sleeps. So many reads take about as long as waking a thread does. */
const SPINS = 150000;
/**
 * After so many spins in a row that have ended in sleep, the machine is taken to be busy, and a waiting thread sleeps
 * at once.
 */
const MOST_VAIN_SPINS: u32 = 4;
/** On a busy machine, one wait in so many still spins, to find out whether the machine is still busy. */
const WAITS_PER_PROBE = 32;
/** Each thread that has been woken wakes so many more threads, since each waking costs microseconds. */
const WAKES = 2;

export function recordAt(thread: u32): usize {
  return map.FIRST_RECORD + thread * map.RECORD_BYTES;
}

export function postedTask(): u32 {
  return load<u32>(map.TASK);
}

function wakeHelpers(): void {
  if (!ASC_FEATURE_THREADS) return;
  const sleepers = atomic.load<i32>(map.SLEEPERS);
  const idleCores = load<i32>(map.CORES) - (load<i32>(map.WORKING_THREADS) - sleepers);
  if (sleepers > 0 && idleCores > 0) atomic.notify(map.POSTINGS, min(WAKES, idleCores));
}

/** Deals out the items `first … end` of a task. No item of an earlier task may be unfinished. */
export function post(task: u32, first: u32, end: u32): void {
  const threads = load<u32>(map.WORKING_THREADS);
  store<u32>(map.TASK, task);
  store<u32>(map.UNFINISHED, end - first);
  for (let thread: u32 = 0, start = first; thread < threads; thread++) {
    const next = first + ((end - first) * (thread + 1) + threads - 1) / threads;
    const items = ((<u64>next) << 32) | start;
    if (ASC_FEATURE_THREADS) atomic.store<u64>(recordAt(thread) + map.ITEMS, items);
    else store<u64>(recordAt(thread) + map.ITEMS, items);
    start = next;
  }
  if (!ASC_FEATURE_THREADS) return;
  // No helper is woken for a lone item 0, which the host takes sooner than a helper could.
  if (threads == 1 || end == 1) return;
  atomic.add<u32>(map.POSTINGS, 1);
  wakeHelpers();
}

function hasItem(items: u64): bool {
  return <u32>items < <u32>(items >> 32);
}

/** Takes an item of the posted task, or returns −1 if all have been taken. Read the task only after this. */
export function claim(thread: u32): i32 {
  const threads = load<u32>(map.WORKING_THREADS);
  for (let tried: u32 = 0, owner = thread; tried < threads; tried++) {
    const place = recordAt(owner) + map.ITEMS;
    let items = load<u64>(place);
    if (hasItem(items)) {
      if (ASC_FEATURE_THREADS) items = atomic.add<u64>(place, 1);
      else store<u64>(place, items + 1);
      if (hasItem(items)) return <i32>items;
    }
    owner = owner + 1 == threads ? 0 : owner + 1;
  }
  return -1;
}

/** Says that a claimed item is done. */
export function complete(thread: u32): void {
  if (!ASC_FEATURE_THREADS) return;
  if (atomic.sub<u32>(map.UNFINISHED, 1) == 1 && thread != 0) atomic.notify(map.UNFINISHED, 1);
}

/** Waits a moment, without sleeping, for a word to equal `value`, or to differ from it. Returns false if the wait was in vain. */
function spin(thread: u32, place: usize, value: u32, equal: bool): bool {
  if (!ASC_FEATURE_THREADS) return true;
  if ((atomic.load<u32>(place) == value) == equal) return true;
  const vain = load<u32>(recordAt(thread) + map.VAIN_SPINS);
  const spins = vain < MOST_VAIN_SPINS || vain % WAITS_PER_PROBE == 0 ? SPINS : 0;
  let turn = 0;
  while (turn < spins && (atomic.load<u32>(place) == value) != equal) turn++;
  store<u32>(recordAt(thread) + map.VAIN_SPINS, turn < spins ? 0 : vain + 1);
  return turn < spins;
}

/** For the host: whether all posted items are done, after spinning for a moment if they are not. */
export function isDone(): bool {
  return spin(0, map.UNFINISHED, 0, true);
}

/**
 * A count that rises whenever the helpers are called. A helper reads the count before it looks for items, and passes it
 * to `awaitTask`.
 */
export function postings(): u32 {
  if (!ASC_FEATURE_THREADS) return 0;
  return atomic.load<u32>(map.POSTINGS);
}

/** Waits for a posting after those `seen`. Returns false once the threads have been closed. */
export function awaitTask(thread: u32, seen: u32): bool {
  if (!ASC_FEATURE_THREADS) return false;
  if (atomic.load<u32>(map.CLOSED) != 0) return false;
  const awake = load<u32>(map.WORKING_THREADS) - atomic.load<u32>(map.SLEEPERS);
  if (awake <= load<u32>(map.CORES) && spin(thread, map.POSTINGS, seen, false)) return true;
  atomic.add<u32>(map.SLEEPERS, 1);
  atomic.wait<u32>(map.POSTINGS, seen, -1);
  atomic.sub<u32>(map.SLEEPERS, 1);
  if (atomic.load<u32>(map.UNFINISHED) > 1) wakeHelpers();
  return true;
}
