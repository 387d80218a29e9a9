import type { Engine, Report, Values } from "../../engine/engine.js";

/**
 * A decimation with steps of this size takes no checkpoints. It is so short that starting again costs less than reading
 * its values back.
 */
const LARGE_STEP = 0.001;
/** A checkpoint is taken each time the free variables have fallen to this share, from halfway on. */
const SPACING = 0.93;
const MOST_RETURNS = 3;

/** Earlier assignments of a long decimation, to return to when its messages break down near the end. */
export class Checkpoints {
  private saved: Values[] = [];
  private nextAt: number;
  private returns = 0;

  constructor(
    private readonly engine: Engine,
    first: Report,
  ) {
    this.nextAt = first.free / 2;
  }

  async offer({ free, freeEntropy }: Report, stepSize: number): Promise<void> {
    if (stepSize >= LARGE_STEP || free > this.nextAt || freeEntropy <= 0) return;
    this.saved = [...this.saved.slice(-1), await this.engine.readValues()];
    this.nextAt = SPACING * free;
  }

  /**
   * Restores the checkpoint before the last, which lies safely before the breakdown, or else the only checkpoint, and
   * draws new messages. Returns false if there is no checkpoint, or after MOST_RETURNS returns.
   */
  async goBack(seed: number): Promise<boolean> {
    if (this.saved.length === 0 || this.returns++ >= MOST_RETURNS) return false;
    await this.engine.restart(seed);
    await this.engine.writeValues(this.saved[0]);
    return true;
  }
}
