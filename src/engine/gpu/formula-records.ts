// The host's side of shaders/include/records.wgsl: reads the variables' sums back from the device.
import { assert } from "../../base/assert.js";
import { LARGEST_SUM } from "../../generated/constants.js";
import { SCALE } from "./device-loop.js";
import { edgesLeft } from "./segment-buffers.js";
import type { PlacedSegment } from "./segment-buffers.js";
import type { Buffers, Session } from "./session.js";

/** The sizes of the structs `Record` and `Annex`, and the places of the fields that the host reads. */
export const RECORD_WORDS = 4;
export const ANNEX_WORDS = 3;
const [LOWS, HIGHS, SHIFT] = [2, 0, 2];

/** A formula on a device. */
interface Placed {
  readonly buffers: Buffers;
  readonly segments: readonly PlacedSegment[];
  readonly fieldTerms: Float64Array | undefined;
}

async function readWords(session: Session, buffer: GPUBuffer, words: number): Promise<Uint32Array> {
  return new Uint32Array(await session.read(buffer, 4 * words));
}

/** Reads each literal's sum, of shape [2·slots] and in the units of a Wide, and the variable in each slot. */
async function readSums(
  session: Session,
  { buffers }: Placed,
  slots: number,
): Promise<{ sums: Float64Array; origins: Uint32Array }> {
  const records = await readWords(session, buffers.records, RECORD_WORDS * slots);
  const annexes = await readWords(session, buffers.annexes, ANNEX_WORDS * slots);
  const [sums, origins] = [new Float64Array(2 * slots), new Uint32Array(slots)];
  for (let slot = 0; slot < slots; slot++) {
    origins[slot] = slot + annexes[ANNEX_WORDS * slot + SHIFT];
    for (let sign = 0; sign < 2; sign++)
      sums[2 * slot + sign] =
        annexes[ANNEX_WORDS * slot + HIGHS + sign] * 2 ** 32 + records[RECORD_WORDS * slot + LOWS + sign];
  }
  return { sums, origins };
}

/**
 * `products` has the shape [2·variables]: each literal's ∏(1 − η), with a variable's pair scaled as in
 * shaders/include/products.wgsl. A locked variable's products are 1. `origins` gives the variable in each slot.
 */
export async function readProducts(
  session: Session,
  placed: Placed,
  slots: number,
  variables: number,
): Promise<{ products: Float64Array; origins: Uint32Array }> {
  const { sums, origins } = await readSums(session, placed, slots);
  const products = new Float64Array(2 * variables).fill(1);
  for (let slot = 0; slot < slots; slot++) {
    const [positive, negative] = [sums[2 * slot] / SCALE, sums[2 * slot + 1] / SCALE];
    const scale = Math.max(0, Math.min(positive, negative) - LARGEST_SUM);
    products[2 * origins[slot]] = Math.exp(scale - positive);
    products[2 * origins[slot] + 1] = Math.exp(scale - negative);
  }
  return { products, origins };
}

/** Shape [2·variables]: the unsatisfied clauses that hold each literal. */
export async function readDegrees(
  session: Session,
  { buffers }: Placed,
  origins: Uint32Array,
  variables: number,
): Promise<Uint32Array> {
  const bySlot = await readWords(session, buffers.degrees, 2 * origins.length);
  const degrees = new Uint32Array(2 * variables);
  bySlot.forEach((degree, literal) => (degrees[2 * origins[literal >> 1] + (literal & 1)] = degree));
  return degrees;
}

/** Asserts that each literal's sum is exactly its field and the terms of its messages. */
export async function checkSums(session: Session, placed: Placed, slots: number): Promise<void> {
  const { sums, origins } = await readSums(session, placed, slots);
  const expected = sums.map(
    (_, literal) => placed.fieldTerms?.[2 * origins[literal >> 1] + (literal & 1)] ?? 0,
  );
  for (const segment of placed.segments) {
    const literals = await readWords(session, segment.buffers.literals, edgesLeft(segment));
    const terms = await readWords(session, segment.buffers.messages, literals.length);
    // A locked literal lies past every slot.
    literals.forEach((literal, edge) => literal < 2 * slots && (expected[literal] += terms[edge]));
  }
  assert(
    sums.every((sum, literal) => sum === expected[literal]),
    "a literal's sum is that of its messages",
  );
}
