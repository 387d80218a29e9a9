// Which value, or phase, a decision gives its variable, after Biere and Fleury, "Chasing Target Phases", and Cai and
// Zhang, "Deep Cooperation of CDCL and Local Search for SAT". The solver steers back towards the longest assignment
// without a conflict that it has had. Now and then it starts again from the best assignment of local search.
import { FALSE } from "../../problem/cnf/assignment.js";

/** After the n-th rephasing, the next comes this many conflicts times n later. */
const REPHASE_CONFLICTS = 500;
/** Once this share of the target phases has changed, copying them all is faster than copying the changes. */
const CHANGED_SHARE = 1 / 32;

/** Each array has the shape [variables], and holds the sign of a literal. */
export class Phases {
  /** Gives the best assignment so far of a local search that runs beside the solver, if it has one. */
  walkBest: (() => ArrayLike<number> | undefined) | undefined;
  /** The last value of each variable. */
  readonly saved: Uint8Array;
  /** The values in the longest trail without a conflict since the last restart or rephasing. */
  readonly target: Uint8Array;
  /** The values in the longest such trail since the phases were last reset to this array. */
  private readonly best: Uint8Array;
  private targetSize = 0;
  private bestSize = 0;
  /** The length of the beginning of the trail whose values `target` is known to hold. */
  private copied = 0;
  /**
   * The first `changes` entries list the variables in which `target` may differ from `best`. If there are too many
   * for the list, any variable may. Copying only these keeps a formula of many components from taking quadratic time.
   */
  private readonly changed: Int32Array;
  private changes = 0;
  private rephasings = 0;
  private nextRephasing = 0;

  constructor(variables: number) {
    this.saved = new Uint8Array(variables).fill(1);
    this.target = this.saved.slice();
    this.best = this.saved.slice();
    this.changed = new Int32Array(Math.ceil(CHANGED_SHARE * variables));
  }

  reset(signOf: (variable: number) => number): void {
    for (let variable = 0; variable < this.saved.length; variable++) this.saved[variable] = signOf(variable);
    this.target.set(this.saved);
    this.targetSize = this.copied = 0;
    this.changes = this.changed.length;
  }

  /** Call at a conflict, with the `size` literals of the trail that came before its decision. */
  noteConsistent(literals: Int32Array, size: number): void {
    if (size <= this.targetSize) return;
    const { target, best, changed } = this;
    for (let index = this.copied; index < size; index++) {
      const variable = literals[index] >> 1;
      const sign = literals[index] & 1;
      if (target[variable] !== sign && this.changes < changed.length) changed[this.changes++] = variable;
      target[variable] = sign;
    }
    this.targetSize = this.copied = size;
    if (size <= this.bestSize) return;
    if (this.changes === changed.length) best.set(target);
    else for (const variable of changed.subarray(0, this.changes)) best[variable] = target[variable];
    this.changes = 0;
    this.bestSize = size;
  }

  /** Call when the trail has been cut back to `size` literals. */
  noteBacktrack(size: number): void {
    this.copied = Math.min(this.copied, size);
  }

  noteRestart(): void {
    this.targetSize = 0;
  }

  isDue(conflicts: number): boolean {
    return conflicts >= this.nextRephasing && this.walkBest?.() !== undefined;
  }

  /** Resets the phases, by turns to the local search's best values and to `best`. Call at a restart. */
  rephase(conflicts: number): void {
    const values = this.rephasings++ % 2 === 0 ? this.walkBest?.() : undefined;
    this.nextRephasing = conflicts + REPHASE_CONFLICTS * this.rephasings;
    this.reset((variable) => (values ? Number(values[variable] === FALSE) : this.best[variable]));
    if (!values) this.bestSize = 0;
  }
}
