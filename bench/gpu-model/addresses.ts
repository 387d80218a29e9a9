// The addresses that each pass over a formula of short clauses touches, in the order of its items. The literals, the
// slots and the sizes are read from the device, so they are those of the real run.
import type { Cache } from "./cache.ts";
import type { Dispatch, Read } from "./recorder.ts";

/** The mark of a locked true literal, as in shaders/include/locks.wgsl. */
const LOCKED_TRUE = 0xfffffffe;
/** The bytes of an entry in each buffer that has one for every slot, and in each that has one for every variable. */
const BY_SLOT: Readonly<Record<string, number>> = {
  records: 16,
  annexes: 12,
  ranks: 4,
  newLiterals: 4,
  keptRecords: 16,
  keptAnnexes: 12,
};
const BY_VARIABLE = ["values", "biases"];

/** The buffers that each pass over the slots goes through. A step changes too few variables for their records to count. */
const OVER_SLOTS: Readonly<Partial<Record<string, readonly string[]>>> = {
  "control/plan": [],
  "control/ties": ["ranks"],
  "sat/choose": ["ranks"],
  "sat/publish": ["records", "annexes"],
  "sat/weigh": ["records", "annexes", "values", "biases", "ranks"],
  "sat/measure-variables": ["records", "annexes", "values"],
  "sat/lock": ["annexes", "values", "biases", "newLiterals"],
  "sat/compact": ["newLiterals", "records", "annexes", "keptRecords", "keptAnnexes"],
};
const OVER_EDGES = ["sat/load", "sat/sweep-short", "sat/measure-clauses"];

/** The device's buffers after the commands that are being replayed, and before them. */
export interface Memory {
  readonly now: Read;
  readonly before: Read;
}

/** The runs of edges in a dispatch's blocks, and the length of their clauses. See the struct `Segment`. */
async function edgesOf({ pass, rows }: Dispatch, read: Read): Promise<{ runs: number[][]; length: number }> {
  const [segment, [first]] = [await read(pass.buffers.segment), await read(pass.buffers.firstBlock)];
  const length = segment[8];
  const runOf = (block: number): number[] => [
    length * segment[4 + block],
    length * (segment[4 + block] + segment[block]),
  ];
  return { runs: Array.from({ length: rows }, (_, row) => runOf(first + row)), length };
}

function addressesOf(cache: Cache, { pass }: Dispatch): Record<string, number> {
  return Object.fromEntries(
    Object.entries(pass.buffers).map(([name, buffer]) => [name, cache.addressOf(buffer)]),
  );
}

async function replaySlots(
  cache: Cache,
  { pass }: Dispatch,
  names: readonly string[],
  read: Read,
): Promise<void> {
  const [slots] = await read(pass.buffers.params);
  const annexes = names.includes("annexes") ? await read(pass.buffers.annexes) : new Uint32Array(0);
  const bases = names.map((name) => cache.addressOf(pass.buffers[name]));
  const sizes = names.map((name) => (BY_VARIABLE.includes(name) ? 0 : BY_SLOT[name]));
  for (let slot = 0; slot < slots; slot++)
    for (let index = 0; index < bases.length; index++)
      cache.touch(
        bases[index] + (sizes[index] > 0 ? sizes[index] * slot : 4 * (slot + annexes[3 * slot + 2])),
      );
}

async function replayEdges(cache: Cache, dispatch: Dispatch, read: Read): Promise<void> {
  const { buffers } = dispatch.pass;
  const literals = await read(buffers.literals);
  const [literalsAt, messagesAt, recordsAt] = [buffers.literals, buffers.messages, buffers.records].map(
    (buffer) => cache.addressOf(buffer),
  );
  for (const [first, end] of (await edgesOf(dispatch, read)).runs) {
    for (let edge = first; edge < end; edge++) {
      cache.touch(literalsAt + 4 * edge);
      cache.touch(messagesAt + 4 * edge);
      if (literals[edge] < LOCKED_TRUE) cache.touch(recordsAt + BY_SLOT.records * (literals[edge] >> 1));
    }
  }
}

async function replayDrop(cache: Cache, dispatch: Dispatch, { now, before }: Memory): Promise<void> {
  const { buffers } = dispatch.pass;
  const [old, renumbered] = [await before(buffers.literals), await now(buffers.literals)];
  const at = addressesOf(cache, dispatch);
  const { runs, length } = await edgesOf(dispatch, now);
  for (const [first, end] of runs) {
    for (let start = first; start < end; start += length) {
      let satisfied = false;
      for (let edge = start; edge < start + length; edge++) {
        cache.touch(at.literals + 4 * edge);
        if (old[edge] < LOCKED_TRUE) cache.touch(at.newLiterals + 4 * (old[edge] >> 1));
        satisfied ||= renumbered[edge] === LOCKED_TRUE;
      }
      for (let edge = start; satisfied && edge < start + length; edge++) {
        cache.touch(at.messages + 4 * edge);
        if (renumbered[edge] < LOCKED_TRUE)
          cache.touch(at.records + BY_SLOT.records * (renumbered[edge] >> 1));
      }
    }
  }
}

/** Each bucket is written in order, and the buckets' last lines all fit in the cache. So a sort costs what streams do. */
async function replaySort(cache: Cache, dispatch: Dispatch, { now, before }: Memory): Promise<void> {
  const at = addressesOf(cache, dispatch);
  const bytesAt = async (read: Read): Promise<number> =>
    4 * ((await edgesOf(dispatch, read)).runs.at(-1)?.[1] ?? 0);
  for (const source of [at.literals, at.messages]) cache.stream(source, await bytesAt(before));
  for (const target of [at.keptLiterals, at.keptMessages]) cache.stream(target, await bytesAt(now));
}

export function replayDispatch(cache: Cache, dispatch: Dispatch, memory: Memory): Promise<void> {
  const { shader } = dispatch.pass;
  const names = OVER_SLOTS[shader];
  if (names) return replaySlots(cache, dispatch, names, memory.now);
  if (OVER_EDGES.includes(shader)) return replayEdges(cache, dispatch, memory.now);
  if (shader === "sat/drop") return replayDrop(cache, dispatch, memory);
  if (shader === "sat/sort") return replaySort(cache, dispatch, memory);
  throw new Error(`the model does not know the shader ${shader}`);
}
