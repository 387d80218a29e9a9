// Passes over all of a formula's clauses, on all threads. Threads can only read WebAssembly's own memory, so the clauses
// are copied through a window that fits in the cache. That takes a small part of a pass's time, and no second copy of
// the formula. assembly/passes.ts has the loops.
import { copyWords } from "../../base/arrays.js";
import type { Pace } from "../../base/pace.js";
import { Allocator, threadsFor } from "../../base/threads.js";
import type { Threads } from "../../base/threads.js";
import { PASSES_KERNELS } from "../../generated/passes-kernels.js";
import * as map from "../../generated/passes-map.js";
import { instantiate } from "../../generated/passes-script.js";
import type { Assignment } from "./assignment.js";

/** A piece is one thread's item. Both sizes count clauses and edges together. */
const PIECE_SIZE = 1 << 13;
const WINDOW_PIECES = 64;
/** A thread is worth waking for so many edges. */
const EDGES_PER_THREAD = 200_000;
/** A smaller formula is handled by the same loops in JavaScript, which end before a WebAssembly memory could be set up. */
const COMPILED_FROM_EDGES = 30_000;

/** The arrays that a formula and a factor graph have alike. */
interface Clauses {
  readonly clauses: number;
  readonly offsets: Int32Array;
  readonly literals: Int32Array;
}

/** One piece after its task. The arrays are views, which the next window overwrites. */
interface Piece {
  readonly threads: Threads;
  /** The address of the piece's fields. */
  readonly fields: number;
  /** The first clause of the piece's window, and the piece's own first edge, by their numbers in the formula. */
  readonly windowClause: number;
  readonly firstEdge: number;
  readonly literals: Int32Array;
}

/** For each window, the first clause of each piece, and then the end of the last. */
function cutIntoWindows({ clauses, offsets }: Clauses): number[][] {
  const windows: number[][] = [];
  for (let first = 0; first < clauses;) {
    let end = first + 1;
    for (let past = Math.min(clauses, first + PIECE_SIZE) + 1; past - end > 1;) {
      const middle = (end + past) >>> 1;
      if (middle - first + offsets[middle] - offsets[first] <= PIECE_SIZE) end = middle;
      else past = middle;
    }
    const cuts = windows.at(-1);
    if (cuts && cuts.length <= WINDOW_PIECES) cuts.push(end);
    else windows.push([first, end]);
    first = end;
  }
  return windows;
}

async function start(
  { offsets, clauses }: Clauses,
  windows: number[][],
  variables: number,
  pace: Pace,
): Promise<Threads> {
  const most = (sizeOf: (first: number, end: number) => number): number =>
    windows.reduce((largest, cuts) => Math.max(largest, sizeOf(cuts[0], cuts[cuts.length - 1])), 0);
  const mostClauses = most((first, end) => end - first);
  const memory = new Allocator(threadsFor(pace, offsets[clauses] / EDGES_PER_THREAD));
  memory.allocate(map.PIECES, map.PIECE_BYTES * WINDOW_PIECES);
  memory.allocate(map.OFFSETS, 4 * mostClauses + 8);
  memory.allocate(map.LITERALS, 4 * most((first, end) => offsets[end] - offsets[first] + 1));
  memory.allocate(map.SELECTED, 4 * mostClauses);
  memory.allocate(map.ENDS, 4 * mostClauses);
  memory.allocate(map.VALUES, variables);
  const owner = "a pass over the clauses";
  if (offsets[clauses] < COMPILED_FROM_EDGES) return memory.startScript(owner, instantiate);
  return memory.start(owner, { ...PASSES_KERNELS, script: () => Promise.resolve(instantiate) });
}

/** Runs a task on every piece, and hands the pieces to `collect` in order. */
async function pass(
  source: Clauses,
  task: number,
  { values = new Uint8Array(0), required = 0 }: { values?: Assignment; required?: number },
  collect: (piece: Piece) => void,
  pace: Pace,
): Promise<void> {
  const { offsets } = source;
  const windows = cutIntoWindows(source);
  const threads = await start(source, windows, values.length, pace);
  const { words } = threads;
  try {
    threads.startHelpers();
    new Uint8Array(words.buffer, threads.get(map.VALUES)).set(values);
    threads.set(map.REQUIRED, required);
    for (const cuts of windows) {
      const [first, end] = [cuts[0], cuts[cuts.length - 1]];
      // Each array begins at an odd word if its source does, for the sake of `copyWords`.
      threads.set(map.OFFSETS, (threads.get(map.OFFSETS) & ~4) + 4 * (first & 1));
      threads.set(map.LITERALS, (threads.get(map.LITERALS) & ~4) + 4 * (offsets[first] & 1));
      const base = threads.get(map.LITERALS) / 4 - offsets[first];
      copyWords(offsets.subarray(first, end + 1), words, threads.get(map.OFFSETS) / 4);
      copyWords(source.literals.subarray(offsets[first], offsets[end]), words, base + offsets[first]);
      const pieces = cuts.slice(1).map((cut, index): Piece => {
        const fields = threads.get(map.PIECES) + index * map.PIECE_BYTES;
        const firstEdge = offsets[cuts[index]];
        threads.set(fields + map.FIRST_CLAUSE, cuts[index] - first);
        threads.set(fields + map.END_CLAUSE, cut - first);
        threads.set(fields + map.PASSED_OVER, 0);
        const literals = words.subarray(base + firstEdge, base + offsets[cut]);
        return { threads, fields, windowClause: first, firstEdge, literals };
      });
      await threads.run(task, pieces.length);
      pieces.forEach(collect);
      await pace.yield();
    }
  } finally {
    await threads.close();
  }
}

export interface Conversion {
  /** The lengths of the shortest and the longest clause. Both are 0 without clauses. */
  readonly shortest: number;
  readonly longest: number;
  /** Whether a clause of at most COMPARED_LENGTH literals holds a variable twice. */
  readonly repeats: boolean;
}

/** Writes a formula's literals to `into`, numbered as in a factor graph. `into` may be the formula's own array. */
export async function convertLiterals(formula: Clauses, into: Int32Array, pace: Pace): Promise<Conversion> {
  const found = { shortest: formula.clauses > 0 ? Infinity : 0, longest: 0, repeats: false };
  const collect = ({ threads, fields, firstEdge, literals }: Piece): void => {
    copyWords(literals, into, firstEdge);
    found.shortest = Math.min(found.shortest, threads.get(fields + map.SHORTEST));
    found.longest = Math.max(found.longest, threads.get(fields + map.LONGEST));
    found.repeats ||= threads.get(fields + map.REPEATS) !== 0;
  };
  await pass(formula, map.TASK_CONVERT, {}, collect, pace);
  return found;
}

/** Some consecutive clauses that hold no true literal. The arrays last only for the call that is given them. */
export interface OpenClauses {
  /** Each clause's number in the factor graph, less `base`. */
  readonly numbers: Int32Array;
  readonly base: number;
  /** The clauses' free literals, and where those of each clause end. */
  readonly literals: Int32Array;
  readonly ends: Int32Array;
}

/** Visits the clauses of a factor graph that hold no true literal, in order. With `holding`, only those with one of these variables. */
export function visitOpenClauses(
  graph: Clauses,
  assignment: Assignment,
  visit: (open: OpenClauses) => void,
  pace: Pace,
  holding?: readonly number[],
): Promise<void> {
  const values = holding ? assignment.slice() : assignment;
  for (const variable of holding ?? []) values[variable] |= map.MARKED;
  const collect = ({ threads, fields, windowClause, literals }: Piece): void => {
    const first = threads.get(fields + map.FIRST_CLAUSE);
    const end = threads.get(fields + map.END_CLAUSE) - threads.get(fields + map.PASSED_OVER);
    if (end === first) return;
    const [numbers, ends] = [map.SELECTED, map.ENDS].map((field) =>
      threads.words.subarray(threads.get(field) / 4 + first, threads.get(field) / 4 + end),
    );
    visit({ numbers, base: windowClause, ends, literals: literals.subarray(0, ends[ends.length - 1]) });
  };
  return pass(graph, map.TASK_SELECT, { values, required: holding ? map.MARKED : 0 }, collect, pace);
}
