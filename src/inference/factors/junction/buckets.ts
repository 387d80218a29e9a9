// A bucket holds one variable of a junction tree, with the factors in which that variable is the first to be
// eliminated. This file turns a plan and a model into buckets, and gives each bucket's tables to tree.ts.
import { forEach, RANGE_SIZE } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import { largestIn } from "../../../engine/factor-engine.js";
import { visitFactors, weightOf } from "../../../problem/factors/model.js";
import type { FactorGroup } from "../../../problem/factors/model.js";
import type { Arithmetic } from "./arithmetic.js";
import type { Plan } from "./plan.js";
import type { Table } from "./product.js";
import { OUTSIDE } from "./region.js";
import type { Region } from "./region.js";

const NONE = -1;

/** A table whose largest weight is 1, with the logarithms of its divisor and of its least weight above 0. */
export interface ScaledTable extends Table {
  readonly logScale: number;
  readonly logLeast: number;
}

/** A plan as a tree of buckets, with the model's factors shared out among them. Tables have only live values. */
export class Buckets {
  readonly count: number;
  /** Shape [buckets]: each bucket's variable, and its number of live values. */
  readonly variables: Int32Array;
  readonly sizes: Int32Array;
  /** Shape [buckets + 1]: where each bucket's message starts, in one array of them all. */
  readonly messageStarts: Int32Array;
  /** Shape [region]: the bucket of each place. */
  private readonly ofPlace: Int32Array;
  private readonly firstChildren: Int32Array;
  private readonly nextSiblings: Int32Array;

  /** `assignment` has the values of the variables outside the region. Its other entries are overwritten. */
  constructor(
    readonly region: Region,
    private readonly plan: Plan,
    readonly assignment: Int32Array,
  ) {
    const { order, starts, separators } = plan;
    const count = (this.count = order.length);
    this.variables = order.map((place) => region.variables[place]);
    this.sizes = order.map((place) => region.sizeAt(place));
    this.ofPlace = new Int32Array(count);
    order.forEach((place, bucket) => (this.ofPlace[place] = bucket));
    this.messageStarts = new Int32Array(count + 1);
    this.firstChildren = new Int32Array(count).fill(NONE);
    this.nextSiblings = new Int32Array(count);
    for (let bucket = 0; bucket < count; bucket++) {
      let [parent, entries] = [count, 1];
      for (let at = starts[bucket]; at < starts[bucket + 1]; at++) {
        parent = Math.min(parent, this.ofPlace[separators[at]]);
        entries *= region.sizeAt(separators[at]);
      }
      this.messageStarts[bucket + 1] = this.messageStarts[bucket] + entries;
      if (parent === count) continue;
      this.nextSiblings[bucket] = this.firstChildren[parent];
      this.firstChildren[parent] = bucket;
    }
  }

  separatorOf(bucket: number): number[] {
    const { starts, separators } = this.plan;
    const scope: number[] = [];
    for (let at = starts[bucket]; at < starts[bucket + 1]; at++) scope.push(this.ofPlace[separators[at]]);
    return scope.length > 1 ? scope.sort((a, b) => b - a) : scope;
  }

  childrenOf(bucket: number): number[] {
    const children: number[] = [];
    for (let child = this.firstChildren[bucket]; child !== NONE; child = this.nextSiblings[child])
      children.push(child);
    return children;
  }

  /** The live values of a bucket's variable. */
  valuesOf(bucket: number): number[] {
    const values: number[] = [];
    for (let value = 0; values.length < this.sizes[bucket]; value++)
      if (this.region.live.isLive(this.variables[bucket], value)) values.push(value);
    return values;
  }

  /** A bucket's tables: the prior of its variable, and each factor in which that variable is the first to be eliminated. */
  *tablesOf(bucket: number, arithmetic: Arithmetic): Pausing<ScaledTable[]> {
    const { model, live } = this.region;
    const variable = this.variables[bucket];
    const prior = this.valuesOf(bucket).map((value) => live.logPriors[model.offsets[variable] + value]);
    const tables = [scaled([bucket], new Float64Array(prior), arithmetic)];
    const factors: { group: FactorGroup; index: number; scope: number[] }[] = [];
    visitFactors(model, variable, (group, index) => {
      const scope = this.scopeOf(group, index);
      if (scope.at(-1) === bucket) factors.push({ group, index, scope });
    });
    for (const { group, index, scope } of factors) {
      const logs = new Float64Array(scope.reduce((entries, member) => entries * this.sizes[member], 1));
      const values = scope.map((member) => this.valuesOf(member));
      const fill = (entry: number): void => {
        for (let position = scope.length - 1, rest = entry; position >= 0; position--) {
          const size = values[position].length;
          this.assignment[this.variables[scope[position]]] = values[position][rest % size];
          rest = (rest / size) | 0;
        }
        logs[entry] = Math.log(weightOf(group, index, this.assignment));
      };
      if (logs.length > RANGE_SIZE) yield* forEach(logs.length, fill);
      else for (let entry = 0; entry < logs.length; entry++) fill(entry);
      this.region.steps += logs.length * group.sizes.length;
      tables.push(scaled(scope, logs, arithmetic));
    }
    return tables;
  }

  /** The buckets of a factor's variables within the region, the latest first. */
  scopeOf({ scopes, sizes: { length: arity } }: FactorGroup, index: number): number[] {
    const scope: number[] = [];
    for (let edge = index * arity; edge < (index + 1) * arity; edge++) {
      const place = this.region.places[scopes[edge]];
      if (place !== OUTSIDE) scope.push(this.ofPlace[place]);
    }
    return scope.length > 1 ? scope.sort((a, b) => b - a) : scope;
  }
}

/** Turns logarithms into a table, in place. */
function scaled(scope: number[], logs: Float64Array, arithmetic: Arithmetic): ScaledTable {
  const logScale = largestIn(logs, 0, logs.length);
  let logLeast = 0;
  for (let entry = 0; entry < logs.length; entry++) {
    const log = logs[entry] === -Infinity ? -Infinity : logs[entry] - logScale;
    if (log < logLeast && log > -Infinity) logLeast = log;
    logs[entry] = arithmetic.fromLog(log);
  }
  return { scope, entries: logs, start: 0, logScale, logLeast };
}
