// Collects the factors of a model into groups, for `createModel` and the reader of UAI files. Both callers have checked
// the factors already.
import { sum } from "../../base/arrays.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { forEach, inRanges } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { entriesOf, factorsPerPause } from "./model.js";
import type { FactorGroup, FactorKind, Factors, Model } from "./model.js";

/**
 * Factors of one kind and shape that were given one by one. As long as all have the same weights, those weights are
 * kept only once.
 */
class Pool implements Factors {
  count = 0;
  stride = 0;
  values: Float64Array;
  private readonly variables = new IntList();

  constructor(
    readonly index: number,
    readonly kind: FactorKind,
    readonly sizes: readonly number[],
    private readonly length: number,
  ) {
    this.values = new Float64Array(length);
  }

  get scopes(): Int32Array {
    return this.variables.view();
  }

  add(scopes: Int32Array, start: number, values: ArrayLike<number>): void {
    const { length, count } = this;
    this.variables.append(scopes, start, this.sizes.length);
    this.count++;
    if (count > 0 && this.stride === 0) {
      let same = 0;
      while (same < length && values[same] === this.values[same]) same++;
      if (same === length) return;
    }
    if (this.values.length < this.count * length) {
      const larger = new Float64Array(2 * count * length);
      if (this.stride > 0) larger.set(this.values);
      else for (let factor = 0; factor < count; factor++) larger.set(this.values, factor * length);
      [this.values, this.stride] = [larger, length];
    }
    for (let entry = 0; entry < length; entry++) this.values[count * length + entry] = values[entry];
  }
}

function* leastRatioOf({ kind, sizes, count, values, stride }: Factors): Pausing<number> {
  if (kind === "parity") return 0;
  const length = kind === "table" ? entriesOf(sizes) : 1;
  let ratio = 1;
  const visit = (factor: number): void => {
    let least = kind === "potts" ? 1 : Infinity;
    let most = kind === "potts" ? 1 : Number.MIN_VALUE;
    for (let at = factor * stride, end = at + length; at < end; at++) {
      if (values[at] < least) least = values[at];
      if (values[at] > most) most = values[at];
    }
    ratio = Math.min(ratio, least / most);
  };
  yield* forEach(stride === 0 ? 1 : count, visit, factorsPerPause(length));
  return ratio;
}

function* incidenceOf(
  variables: number,
  groups: readonly FactorGroup[],
): Pausing<Pick<Model, "firstPlaces" | "incident">> {
  // While the lists are filled, entry v + 1 is the next place of variable v.
  const places = new Int32Array(variables + 2);
  for (const { scopes } of groups)
    yield* inRanges(scopes.length, (start, end) => {
      for (let edge = start; edge < end; edge++) places[scopes[edge] + 2]++;
    });
  for (let at = 2; at < places.length; at++) places[at] += places[at - 1];
  const incident = new Int32Array(places[variables + 1]);
  for (const { scopes, sizes, first } of groups)
    yield* inRanges(scopes.length, (start, end) => {
      for (let edge = start; edge < end; edge++)
        incident[places[scopes[edge] + 1]++] = first + ((edge / sizes.length) | 0);
    });
  return { firstPlaces: places.subarray(0, variables + 1), incident };
}

export class ModelBuilder {
  private readonly offsets: Int32Array;
  private readonly logPriors: Float64Array;
  private logConstant = 0;
  private readonly groups: Factors[] = [];
  private readonly pools = new Map<string, Pool>();
  private lastPool: Pool | undefined;
  private readonly runs = new IntList();

  constructor(private readonly domains: Int32Array) {
    this.offsets = new Int32Array(domains.length + 1);
    let values = 0;
    for (let v = 0; v < domains.length; v++) this.offsets[v + 1] = values += domains[v];
    checkLimit("values of a model", values);
    this.logPriors = new Float64Array(values);
  }

  /** Adds the factor whose scope is `scopes[start … start + arity]`, and copies its values. */
  addOne(
    kind: FactorKind,
    scopes: Int32Array,
    start: number,
    arity: number,
    values: ArrayLike<number>,
  ): void {
    if (arity === 0) this.logConstant += Math.log(kind === "parity" ? 1 - values[0] : values[0]);
    else if (arity === 1) this.addToPrior(kind, scopes[start], values, 0);
    else {
      const pool = (this.lastPool = this.poolFor(kind, scopes, start, arity));
      pool.add(scopes, start, values);
      this.noteRun(pool.index, 1);
    }
  }

  /** Adds factors of one or more variables each, and keeps their arrays. */
  addMany(factors: Factors): void {
    const { kind, sizes, count, scopes, values, stride } = factors;
    if (sizes.length > 1) this.noteRun(this.groups.push(factors) - 1, count);
    else for (let at = 0; at < count; at++) this.addToPrior(kind, scopes[at], values, at * stride);
  }

  *finish(): Pausing<Model> {
    const groups: FactorGroup[] = [];
    let [first, firstMessage] = [0, 0];
    for (const factors of this.groups) {
      const { kind, sizes, count, scopes, values, stride } = factors;
      const derived = { first, firstMessage, width: sum(sizes), leastRatio: yield* leastRatioOf(factors) };
      groups.push({ kind, sizes, count, scopes, values, stride, ...derived });
      first += count;
      firstMessage += count * derived.width;
    }
    checkLimit("numbers in the messages of a model", firstMessage);
    const { domains, offsets, logPriors, logConstant } = this;
    const incidence = yield* incidenceOf(domains.length, groups);
    return {
      variables: domains.length,
      domains,
      offsets,
      logPriors,
      logConstant,
      groups,
      ...incidence,
      factors: first,
      edges: incidence.incident.length,
      messageLength: firstMessage,
      runs: this.runs.view(),
    };
  }

  private addToPrior(kind: FactorKind, variable: number, values: ArrayLike<number>, at: number): void {
    for (let value = 0; value < this.domains[variable]; value++) {
      const weight = kind === "parity" ? Number(value === values[at]) : values[at + value];
      this.logPriors[this.offsets[variable] + value] += Math.log(weight);
    }
  }

  private poolFor(kind: FactorKind, scopes: Int32Array, start: number, arity: number): Pool {
    const { lastPool, domains } = this;
    if (lastPool?.kind === kind && lastPool.sizes.length === arity) {
      let same = 0;
      while (same < arity && lastPool.sizes[same] === domains[scopes[start + same]]) same++;
      if (same === arity) return lastPool;
    }
    const sizes = Array.from(scopes.subarray(start, start + arity), (variable) => domains[variable]);
    const key = `${kind} ${sizes.join()}`;
    let pool = this.pools.get(key);
    if (!pool) {
      pool = new Pool(this.groups.length, kind, sizes, kind === "table" ? entriesOf(sizes) : 1);
      this.pools.set(key, pool);
      this.groups.push(pool);
    }
    return pool;
  }

  private noteRun(group: number, count: number): void {
    const { runs } = this;
    if (runs.length > 0 && runs.items[runs.length - 2] === group) runs.items[runs.length - 1] += count;
    else for (const number of [group, count]) runs.push(number);
  }
}
