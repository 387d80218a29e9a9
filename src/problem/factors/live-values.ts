// Arc consistency. A value is dead if its prior is 0, or if some factor gives weight 0 to every assignment of live values
// that has it. A dead value has probability 0 exactly, and a variable without a live value proves that no assignment has
// any weight. Once the dead values are known, no message to a live value is 0, so messages can be divided out safely.
import { IndexSet } from "../../base/index-set.js";
import { IntList } from "../../base/int-list.js";
import { forEach, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { entriesOf, groupOf } from "./model.js";
import type { FactorGroup, Model } from "./model.js";

export class LiveValues {
  /** Shape [variables]: each variable's number of live values. */
  readonly counts: Int32Array;
  /** The variables and places of the values that have died since the last `assign` began, and their priors. */
  private readonly trail = new IntList();
  private readonly trailPriors: number[] = [];
  private recording = false;
  private emptied = false;
  private readonly pending: IndexSet;

  /** `logPriors` is changed in place: a dead value's entry is −∞. */
  constructor(
    readonly model: Model,
    readonly logPriors: Float64Array,
  ) {
    this.counts = new Int32Array(model.variables);
    this.pending = new IndexSet(model.factors);
  }

  /** Finds the dead values. Returns false if some variable is left without a live value. */
  *prune(): Pausing<boolean> {
    const { model, logPriors, counts, pending } = this;
    yield* forEach(model.variables, (variable) => {
      for (let at = model.offsets[variable]; at < model.offsets[variable + 1]; at++)
        if (logPriors[at] > -Infinity) counts[variable]++;
    });
    for (const { leastRatio, first, count } of model.groups)
      if (leastRatio === 0) yield* forEach(count, (index) => pending.add(first + index));
    return model.logConstant > -Infinity && !counts.includes(0) && (yield* this.propagate());
  }

  isLive(variable: number, value: number): boolean {
    return this.logPriors[this.model.offsets[variable] + value] > -Infinity;
  }

  firstLive(variable: number): number {
    let value = 0;
    while (!this.isLive(variable, value)) value++;
    return value;
  }

  /** Leaves a variable only this value, and prunes. If that empties a domain, changes nothing and returns false. */
  *assign(variable: number, value: number): Pausing<boolean> {
    const { trail, trailPriors } = this;
    [trail.length, trailPriors.length, this.recording] = [0, 0, true];
    for (let other = 0; other < this.model.domains[variable]; other++)
      if (other !== value) this.kill(variable, other);
    if (yield* this.propagate()) return true;
    trailPriors.forEach((logPrior, index) => {
      this.counts[trail.items[2 * index]]++;
      this.logPriors[trail.items[2 * index + 1]] = logPrior;
    });
    return false;
  }

  private kill(variable: number, value: number): void {
    const { model, logPriors } = this;
    const at = model.offsets[variable] + value;
    if (logPriors[at] === -Infinity) return;
    if (this.recording) {
      this.trail.push(variable);
      this.trail.push(at);
      this.trailPriors.push(logPriors[at]);
    }
    logPriors[at] = -Infinity;
    if (--this.counts[variable] === 0) this.emptied = true;
    for (let place = model.firstPlaces[variable]; place < model.firstPlaces[variable + 1]; place++)
      if (groupOf(model, model.incident[place]).leastRatio === 0) this.pending.add(model.incident[place]);
  }

  private *propagate(): Pausing<boolean> {
    const { pending } = this;
    for (let steps = 0; pending.size > 0 && !this.emptied;) {
      const factor = pending.items[pending.size - 1];
      const group = groupOf(this.model, factor);
      pending.remove(factor);
      steps += this.revise(group, factor - group.first);
      if (steps < RANGE_SIZE) continue;
      steps = 0;
      yield;
    }
    pending.clear();
    const consistent = !this.emptied;
    this.emptied = false;
    return consistent;
  }

  /** Kills the values that a factor does not support. Returns the steps that this took. */
  private revise(group: FactorGroup, index: number): number {
    const { kind, sizes, values, stride } = group;
    const scope = group.scopes.subarray(index * sizes.length, (index + 1) * sizes.length);
    if (kind === "table") this.reviseTable(sizes, scope, values, index * stride);
    else if (kind === "parity") this.reviseParity(scope, values[index * stride]);
    else if (values[index * stride] === 0) {
      for (const side of [0, 1])
        if (this.counts[scope[side]] === 1) this.kill(scope[1 - side], this.firstLive(scope[side]));
    }
    return kind === "table" ? entriesOf(sizes) : group.width;
  }

  private reviseParity(scope: Int32Array, parity: number): void {
    let [open, needed] = [-1, parity];
    for (const variable of scope) {
      if (this.counts[variable] === 1) needed ^= this.firstLive(variable);
      else if (open >= 0) return;
      else open = variable;
    }
    if (open >= 0) this.kill(open, 1 - needed);
    else if (needed !== 0) this.emptied = true;
  }

  private reviseTable(
    sizes: readonly number[],
    scope: Int32Array,
    table: ArrayLike<number>,
    at: number,
  ): void {
    const supported = sizes.map((size) => new Array<boolean>(size).fill(false));
    /** Whether the live values from `position` on have an entry above 0. `prefix` numbers the values before it. */
    const hasSupport = (position: number, prefix: number): boolean => {
      if (position === sizes.length) return table[at + prefix] > 0;
      let found = false;
      for (let value = 0; value < sizes[position]; value++)
        if (this.isLive(scope[position], value) && hasSupport(position + 1, prefix * sizes[position] + value))
          found = supported[position][value] = true;
      return found;
    };
    hasSupport(0, 0);
    supported.forEach((flags, position) =>
      flags.forEach((flag, value) => flag || this.kill(scope[position], value)),
    );
  }
}
