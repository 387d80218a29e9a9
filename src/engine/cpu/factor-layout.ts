// Copies a factor graph into the memory of assembly/factors/, as scripts/layouts/factors.ts describes it. Factors of
// one shape lie together. Runs of factors, called pieces, and ranges of variables are cut to about equal work, as items
// for the threads.
import { range, sum } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { forEach, inRanges } from "../../base/pace.js";
import type { Pace, Pausing } from "../../base/pace.js";
import { Allocator, recordAt, threadsFor } from "../../base/threads.js";
import type { Threads } from "../../base/threads.js";
import { FACTOR_FLOOR } from "../../generated/constants.js";
import { FACTORS_KERNELS } from "../../generated/factors-kernels.js";
import * as map from "../../generated/factors-map.js";
import { entriesOf, factorsPerPause } from "../../problem/factors/model.js";
import type { FactorGroup, Model } from "../../problem/factors/model.js";
import { threadsWorth } from "../engine.js";
import { scaledLength, scaleWeights } from "../factor-engine.js";

/** The work of one item of a task, in vector operations. Such an item takes some tens of microseconds. */
const ITEM_WORK = 2 ** 14;
/**
 * The most factors that a variable may have. A belief's exponent has 31 bits, and each message may lower it by the
 * exponent of the messages' floor.
 */
const MOST_DEGREE = 2 ** 23;

const inVectors = (size: number): number => 4 * Math.ceil(size / 4);
/** The number of f32 in the slot of a variable with `size` values. */
export const slotOf = (size: number): number => (size === 2 ? 2 : inVectors(size));

/** A group of factors with the addresses of its arrays. */
interface PlacedGroup {
  readonly group: FactorGroup;
  readonly kernel: number;
  readonly perPiece: number;
  /** The number of f32 in the messages of one factor, and in its weights. */
  readonly width: number;
  readonly tableLength: number;
  readonly sizes: number;
  readonly scopes: number;
  readonly messages: number;
  readonly weights: number;
}

export interface FactorLayout {
  readonly memory: Threads;
  readonly groups: readonly PlacedGroup[];
  /** The number of items in the task on the factors, and in the task on the variables. */
  readonly pieces: number;
  readonly variableItems: number;
}

function kernelOf({ kind, sizes }: FactorGroup): number {
  if (kind === "parity") return map.KERNEL_PARITY;
  if (sizes.length > 2) return map.KERNEL_TABLE;
  if (sizes[0] === 2 && sizes[1] === 2) return map.KERNEL_BINARY_PAIR;
  return kind === "potts" ? map.KERNEL_POTTS : map.KERNEL_PAIR;
}

function place(group: FactorGroup, layout: Allocator): PlacedGroup {
  const { sizes, count, stride } = group;
  const kernel = kernelOf(group);
  const width = sum(sizes.map(slotOf));
  const padded = kernel === map.KERNEL_PAIR ? entriesOf(sizes.map(inVectors)) : scaledLength(group);
  const tableLength = kernel === map.KERNEL_BINARY_PAIR ? 4 : padded;
  const work = width + (kernel === map.KERNEL_TABLE ? tableLength : tableLength / 8);
  return {
    group,
    kernel,
    width,
    tableLength,
    perPiece: Math.ceil(ITEM_WORK / work),
    sizes: layout.take(4 * sizes.length),
    scopes: layout.take(4 * count * sizes.length),
    messages: layout.take(4 * count * width),
    weights: layout.take(4 * tableLength * (stride === 0 ? 1 : count)),
  };
}

/** The byte offset of each variable's belief, and the cuts that split the variables into ranges of about equal work. */
function* slotsOf({
  variables,
  domains,
  firstPlaces,
}: Model): Pausing<{ slots: Uint32Array; cuts: number[] }> {
  const slots = new Uint32Array(variables + 1);
  const cuts = [0];
  let work = 0;
  yield* forEach(variables, (variable) => {
    const degree = firstPlaces[variable + 1] - firstPlaces[variable];
    if (degree > MOST_DEGREE) {
      const fault = `variable ${variable} is in ${degree} factors, and the cpu engine takes ${MOST_DEGREE}`;
      throw new CavityError("limit", `${fault}; use the reference engine`);
    }
    slots[variable + 1] = slots[variable] + 4 * slotOf(domains[variable]);
    work += (degree + 2) * Math.ceil(domains[variable] / 4);
    if (work < ITEM_WORK && variable + 1 < variables) return;
    cuts.push(variable + 1);
    work = 0;
  });
  return { slots, cuts };
}

function* writeWeights({ floats }: Threads, { group, kernel, weights, tableLength }: PlacedGroup): Pausing {
  const scaled = new Float32Array(scaledLength(group));
  const columns = kernel === map.KERNEL_PAIR ? group.sizes[1] : scaled.length;
  const row = inVectors(columns);
  // A binary Potts pair is held as its table.
  const mirrored = group.kind === "potts" && kernel === map.KERNEL_BINARY_PAIR;
  const writeOne = (index: number): void => {
    scaleWeights(group, index, scaled);
    const at = weights / 4 + index * tableLength;
    for (let from = 0, to = at; from < scaled.length; from += columns, to += row)
      for (let column = 0; column < columns; column++) floats[to + column] = scaled[from + column];
    if (!mirrored) return;
    floats[at + 2] = scaled[1];
    floats[at + 3] = scaled[0];
  };
  yield* forEach(group.stride === 0 ? 1 : group.count, writeOne, factorsPerPause(tableLength));
}

/**
 * Writes the addresses that join a group's factors to their variables, both ways, and makes the messages uniform.
 * `next` has each variable's next unfilled index in PLACES.
 */
function* wire(memory: Threads, placed: PlacedGroup, slots: Uint32Array, next: Int32Array): Pausing {
  const { words, floats } = memory;
  const { sizes, scopes, count } = placed.group;
  const [beliefs, places] = [memory.get(map.BELIEFS), memory.get(map.PLACES) / 4];
  const lanes = sizes.map(slotOf);
  words.set(sizes, placed.sizes / 4);
  const wireRange = (start: number, end: number): void => {
    let message = placed.messages / 4 + start * placed.width;
    floats.fill(1, message, message + (end - start) * placed.width);
    for (let edge = start * sizes.length; edge < end * sizes.length;) {
      for (let position = 0; position < sizes.length; message += lanes[position++], edge++) {
        words[placed.scopes / 4 + edge] = beliefs + slots[scopes[edge]];
        words[places + next[scopes[edge]]++] = 4 * message;
        for (let lane = sizes[position]; lane < lanes[position]; lane++)
          floats[message + lane] = FACTOR_FLOOR;
      }
    }
  };
  yield* inRanges(count, wireRange, factorsPerPause(placed.width));
}

function writePieces(memory: Threads, groups: readonly PlacedGroup[]): void {
  let piece = memory.get(map.PIECES);
  for (const { group, kernel, perPiece, width, tableLength, sizes, scopes, messages, weights } of groups) {
    const stride = group.stride === 0 ? 0 : 4 * tableLength;
    for (let first = 0; first < group.count; first += perPiece, piece += map.PIECE_BYTES) {
      memory.set(piece + map.KERNEL, kernel);
      memory.set(piece + map.COUNT, Math.min(perPiece, group.count - first));
      memory.set(piece + map.ARITY, group.sizes.length);
      memory.set(piece + map.SIZES, sizes);
      memory.set(piece + map.SCOPES, scopes + 4 * first * group.sizes.length);
      memory.set(piece + map.MESSAGES, messages + 4 * first * width);
      memory.set(piece + map.WEIGHTS, weights + first * stride);
      memory.set(piece + map.WEIGHTS_STRIDE, stride);
    }
  }
}

/** Reserves the memory and puts a model into it. `most` is the most threads that the kernels may use. */
export async function layOut(model: Model, most: number, pace: Pace): Promise<FactorLayout> {
  const { variables, domains, firstPlaces, edges } = model;
  const { slots, cuts } = await pace.finish(slotsOf(model));
  const threads = threadsFor({ threads: most }, threadsWorth(model.messageLength / 2));
  const layout = new Allocator(threads);
  const groups = model.groups.map((group) => place(group, layout));
  const pieces = sum(groups.map(({ group, perPiece }) => Math.ceil(group.count / perPiece)));
  const slotBytes = 4 * domains.reduce((lanes, size) => lanes + slotOf(size), 0);
  for (const field of [map.BELIEFS, map.PRIOR_MANTISSAS, map.PRIOR_EXPONENTS])
    layout.allocate(field, slotBytes);
  for (const field of [map.SLOTS, map.FIRST_PLACES]) layout.allocate(field, 4 * variables + 4);
  layout.allocate(map.PLACES, 4 * edges);
  layout.allocate(map.VARIABLE_CUTS, 4 * cuts.length);
  layout.allocate(map.PIECES, map.PIECE_BYTES * pieces);
  const widest = model.groups.reduce(
    (lanes, { sizes }) => Math.max(lanes, sum(sizes.map(inVectors))),
    inVectors(domains.reduce((size, other) => Math.max(size, other), 0)),
  );
  for (const record of range(threads).map(recordAt))
    layout.allocate(record + map.SCRATCH, 4 * widest * map.SCRATCH_PER_BYTE);
  const memory = await layout.start("the cpu engine", FACTORS_KERNELS);
  try {
    memory.startHelpers();
    memory.words.set(slots, memory.get(map.SLOTS) / 4);
    memory.words.set(firstPlaces, memory.get(map.FIRST_PLACES) / 4);
    memory.words.set(cuts, memory.get(map.VARIABLE_CUTS) / 4);
    writePieces(memory, groups);
    const next = firstPlaces.slice();
    for (const placed of groups) {
      await pace.finish(wire(memory, placed, slots, next));
      await pace.finish(writeWeights(memory, placed));
    }
    return { memory, groups, pieces, variableItems: cuts.length - 1 };
  } catch (error) {
    await memory.close();
    throw error;
  }
}
