// When a CDCL solver restarts. Two modes take turns, as in Biere and Fleury, "Chasing Target Phases". The stable mode
// restarts seldom, on Luby's sequence, and suits satisfiable and random formulas. The focused mode restarts whenever
// the latest learnt clauses span more decision levels than usual, which is called having more glue (Audemard and Simon,
// "Refining Restarts Strategies for SAT and UNSAT").

const LUBY_UNIT = 512;
const FIRST_MODE_CONFLICTS = 4000;
/** A focused turn lasts this share of the stable turn before it. */
const FOCUSED_SHARE = 0.5;
const LOW_GLUE = 3;

export class Restarts {
  stable = true;
  private sinceRestart = 0;
  private modeLength = FIRST_MODE_CONFLICTS;
  private leftInMode = FIRST_MODE_CONFLICTS;
  /** The mean glue of the last thirty learnt clauses or so. */
  private recentGlue = 0;
  /** The mean glue of the last ten thousand learnt clauses or so. */
  usualGlue = 0;
  /**
   * The share of recent learnt clauses with no more glue than LOW_GLUE. It starts as if 100 clauses with more glue had
   * been seen.
   */
  lowGlueShare = 0;
  private conflicts = 0;
  /** Knuth's reluctant doubling: `luby` runs through 1, 1, 2, 1, 1, 2, 4, … */
  private count = 1;
  private luby = 1;

  noteConflict(glue: number): void {
    this.sinceRestart++;
    this.leftInMode--;
    this.recentGlue += (glue - this.recentGlue) / Math.min(++this.conflicts, 33);
    this.usualGlue += (glue - this.usualGlue) / Math.min(this.conflicts, 10_000);
    this.lowGlueShare +=
      (Number(glue <= LOW_GLUE) - this.lowGlueShare) / Math.min(100 + this.conflicts, 10_000);
  }

  /** Whether to restart now. If so, the next interval begins. */
  due(): boolean {
    if (this.leftInMode <= 0) {
      this.stable = !this.stable;
      if (this.stable) this.modeLength *= 2;
      this.leftInMode = this.modeLength * (this.stable ? 1 : FOCUSED_SHARE);
    } else if (this.stable) {
      if (this.sinceRestart < LUBY_UNIT * this.luby) return false;
      const done = (this.count & -this.count) === this.luby;
      this.count += +done;
      this.luby = done ? 1 : 2 * this.luby;
    } else if (this.sinceRestart < 10 || this.recentGlue < 1.1 * this.usualGlue) return false;
    this.sinceRestart = 0;
    return true;
  }
}
