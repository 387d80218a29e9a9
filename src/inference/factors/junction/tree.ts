// Exact inference by messages on a junction tree. On the way inward, each bucket multiplies its factors and its children's
// messages, and sums or maximises its own variable out. That gives the partition function or the largest weight. On the
// way outward, each bucket learns the distribution of its separator, or the separator's best values, from its parent.
import type { Pausing } from "../../../base/pace.js";
import { largestIn } from "../../../engine/factor-engine.js";
import type { Arithmetic } from "./arithmetic.js";
import type { Buckets } from "./buckets.js";
import { Products } from "./product.js";
import type { Table } from "./product.js";

/** Plain numbers are used while no product can fall below e to this power. Doubles lose precision from e^−708. */
const LEAST_PLAIN_LOG = -690;

export class JunctionTree {
  private readonly products: Products;
  /**
   * Each bucket's message to its parent. `marginals` replaces each message by the distribution of the bucket's
   * separator.
   */
  private readonly messages: Float64Array;

  constructor(
    private readonly buckets: Buckets,
    private readonly arithmetic: Arithmetic,
    messages: Float64Array = new Float64Array(buckets.messageStarts[buckets.count]),
  ) {
    this.products = new Products(buckets.sizes, arithmetic);
    this.messages = messages;
  }

  /** The same tree in another arithmetic, in the same memory. */
  with(arithmetic: Arithmetic): JunctionTree {
    return new JunctionTree(this.buckets, arithmetic, this.messages);
  }

  /**
   * Returns the logarithm of ⊕ over the region's assignments, of the product of the priors and factors that touch the
   * region. Returns undefined if the arithmetic is plain and might underflow.
   */
  *inward(): Pausing<number | undefined> {
    const { buckets, arithmetic, products, messages } = this;
    const logLeasts = new Float64Array(buckets.count);
    let logTotal = 0;
    for (let bucket = 0; bucket < buckets.count && logTotal > -Infinity; bucket++) {
      const own = yield* buckets.tablesOf(bucket, arithmetic);
      const children = buckets.childrenOf(bucket);
      let logLeast = children.reduce((total, child) => total + logLeasts[child], 0);
      for (const table of own) {
        logTotal += table.logScale;
        logLeast += table.logLeast;
      }
      if (!arithmetic.inLogs && logLeast < LEAST_PLAIN_LOG) return undefined;
      const [size, start] = [buckets.sizes[bucket], buckets.messageStarts[bucket]];
      const scope = [...buckets.separatorOf(bucket), bucket];
      const inputs = yield* products.merged(scope, [
        ...own,
        ...children.map((child) => this.messageOf(child)),
      ]);
      yield* products.multiply(scope, inputs, (block, length, done) => {
        for (let at = 0, to = start + done / size; at < length; at += size)
          messages[to++] = arithmetic.reduce(block, at, at + size);
      });
      const scale = this.rescale(start, buckets.messageStarts[bucket + 1]);
      logTotal += scale.logTop;
      logLeasts[bucket] = scale.logLeast;
    }
    return logTotal;
  }

  /** After `inward` by a sum above 0: writes the marginals of the region's live values, in the order of `offsets`. */
  *marginals(into: Float64Array): Pausing {
    const { buckets, arithmetic, products, messages } = this;
    const { offsets } = buckets.region.model;
    let spare = new Float64Array(0);
    for (let bucket = buckets.count - 1; bucket >= 0; bucket--) {
      const separator = buckets.separatorOf(bucket);
      const [size, start] = [buckets.sizes[bucket], buckets.messageStarts[bucket]];
      if (separator.length === 0) messages[start] = 1;
      const scope = [...separator, bucket];
      const heard = buckets.childrenOf(bucket).map((child) => this.messageOf(child));
      const inputs = yield* products.merged(scope, [
        ...(yield* buckets.tablesOf(bucket, arithmetic)),
        ...heard,
      ]);
      // The distribution of this variable, and then that of each child's separator.
      let used = 0;
      const parts = [[bucket], ...heard.map((table) => table.scope)].map((part) => ({
        scope: part,
        start: (used += products.entriesOf(part)) - products.entriesOf(part),
      }));
      spare = spare.length < used ? new Float64Array(used) : spare.fill(0, 0, used);
      const toDistribution = (block: Float64Array, length: number, done: number): void => {
        for (let at = 0, from = start + done / size; at < length; at += size)
          this.spread(messages[from++], block, at, at + size);
      };
      yield* products.multiply(
        scope,
        inputs,
        toDistribution,
        parts.map((part) => ({ ...part, entries: spare })),
      );
      heard.forEach((table, index) =>
        messages.set(spare.subarray(parts[index + 1].start, parts[index + 2]?.start ?? used), table.start),
      );
      this.normalize(spare, size);
      buckets
        .valuesOf(bucket)
        .forEach((value, index) => (into[offsets[buckets.variables[bucket]] + value] = spare[index]));
    }
  }

  /** After `inward` by a maximum in logarithms: writes the best values of the region into the buckets' assignment. */
  *decode(): Pausing {
    const { buckets } = this;
    const chosen = new Int32Array(buckets.count);
    for (let bucket = buckets.count - 1; bucket >= 0; bucket--) {
      const scores = new Array<number>(buckets.sizes[bucket]).fill(0);
      const heard = buckets.childrenOf(bucket).map((child) => this.messageOf(child));
      for (const { scope, entries, start } of [
        ...(yield* buckets.tablesOf(bucket, this.arithmetic)),
        ...heard,
      ]) {
        const first =
          start + scope.reduce((entry, member) => entry * buckets.sizes[member] + chosen[member], 0);
        for (const index of scores.keys()) scores[index] += entries[first + index];
      }
      chosen[bucket] = scores.reduce((best, score, index) => (score > scores[best] ? index : best), 0);
      if (bucket % 256 === 0) yield;
    }
    chosen.forEach(
      (index, bucket) => (buckets.assignment[buckets.variables[bucket]] = buckets.valuesOf(bucket)[index]),
    );
  }

  private messageOf(bucket: number): Table {
    return {
      scope: this.buckets.separatorOf(bucket),
      entries: this.messages,
      start: this.buckets.messageStarts[bucket],
    };
  }

  /** Makes a message's largest weight 1. Returns the logarithms of the divisor and, if plain, of the least weight above 0. */
  private rescale(start: number, end: number): { logTop: number; logLeast: number } {
    const { messages } = this;
    const top = largestIn(messages, start, end);
    if (this.arithmetic.inLogs) {
      for (let at = start; at < end; at++) messages[at] -= top;
      return { logTop: top, logLeast: 0 };
    }
    let least = 1;
    for (let at = start; at < end; at++) {
      const weight = (messages[at] /= top);
      if (weight < least && weight > 0) least = weight;
    }
    return { logTop: Math.log(top), logLeast: Math.log(least) };
  }

  /** Shares a probability among `block[start … end]`, in proportion to the weights there. */
  private spread(probability: number, block: Float64Array, start: number, end: number): void {
    if (this.arithmetic.inLogs && probability > 0) {
      const top = largestIn(block, start, end);
      for (let at = start; at < end; at++) block[at] = block[at] === top ? 1 : Math.exp(block[at] - top);
    }
    let total = 0;
    for (let at = start; at < end; at++) total += block[at];
    const factor = probability / total;
    for (let at = start; at < end; at++) block[at] = probability > 0 ? block[at] * factor : 0;
  }

  /** Removes the rounding that a distribution has gathered on its way through the tree. */
  private normalize(distribution: Float64Array, size: number): void {
    let total = 0;
    for (let at = 0; at < size; at++) total += distribution[at];
    for (let at = 0; at < size; at++) distribution[at] /= total;
  }
}
