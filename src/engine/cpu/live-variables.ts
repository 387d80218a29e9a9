import * as map from "../../generated/formula-map.js";
import { TRUE } from "../../problem/cnf/assignment.js";
import type { Values } from "../engine.js";
import { roundUp } from "./layout.js";
import type { Layout } from "./layout.js";

/**
 * The variables that the kernels work on. A variable's slot is its number until some variables are locked. The locked
 * variables are taken out, and the others move up within their block, so that the passes over variables get shorter.
 */
export class LiveVariables {
  private readonly lockedValues: Uint8Array;
  private readonly origins: Uint16Array;

  constructor(
    private readonly layout: Layout,
    readonly variables: number,
  ) {
    const { threads } = layout;
    this.lockedValues = new Uint8Array(threads.words.buffer, threads.get(map.LOCKED_VALUES), variables);
    this.origins = new Uint16Array(threads.words.buffer, threads.get(map.ORIGINS), variables);
    this.fillBlocks();
  }

  get anyLocked(): boolean {
    return this.layout.threads.get(map.ANY_LOCKED) !== 0;
  }

  /** The slots of a block's live variables. */
  slotsOf(block: number): [first: number, end: number] {
    const { layout } = this;
    const first = block * layout.blockSize;
    return [first, first + layout.threads.get(layout.blockAt(block) + map.LIVE)];
  }

  /** The number in the factor graph of the live variable in a slot. */
  variableAt(slot: number): number {
    return this.anyLocked ? (slot & -this.layout.blockSize) + this.origins[slot] : slot;
  }

  /**
   * Takes out the fixed variables that have at least this support, and returns how many are out now. `dropClauses` must
   * follow.
   */
  async lock(support: number): Promise<number> {
    const { layout } = this;
    layout.threads.floats[map.SUPPORT / 4] = support;
    await layout.onBlocks(map.TASK_LOCK);
    layout.threads.set(map.ANY_LOCKED, 1);
    let locked = this.variables;
    for (let block = 0; block < layout.blocks; block++)
      locked -= layout.threads.get(layout.blockAt(block) + map.LIVE);
    return locked;
  }

  /** Makes all variables live again. A locked variable gets back its value, but not its products or its bias. */
  unlock(): void {
    this.layout.wordsAt(map.VALUES, this.variables).set(this.readValues());
    this.layout.threads.set(map.ANY_LOCKED, 0);
    this.fillBlocks();
  }

  readValues(): Values {
    const { layout, variables } = this;
    return layout.wordsAt(this.anyLocked ? this.spread() : map.VALUES, variables).slice();
  }

  /** Each variable's bias, by its own number. A locked variable's bias is 1 or −1. */
  readBiases(): Float32Array {
    const { layout, variables } = this;
    if (!this.anyLocked) return layout.floatsAt(map.BIASES, variables).slice();
    return layout.floatsAt(this.spread(), 2 * variables).slice(variables);
  }

  /**
   * Moves each live variable's weights from the row of its slot to the row of its number, and gives each locked
   * variable all its weight on its value.
   */
  spreadWeights(weights: Float64Array): void {
    const { layout, lockedValues, origins } = this;
    for (let block = 0; this.anyLocked && block < layout.blocks; block++) {
      const [first, end] = this.slotsOf(block);
      let slot = end - 1;
      for (
        let variable = Math.min(this.variables, first + layout.blockSize) - 1;
        variable >= first;
        variable--
      ) {
        const isLive = slot >= first && first + origins[slot] === variable;
        for (let column = 0; column < 3; column++)
          weights[3 * variable + column] = isLive
            ? weights[3 * slot + column]
            : Number(lockedValues[variable] === column + 1);
        if (isLive) slot--;
      }
    }
  }

  /** Fills the live variables' slots of an array of shape [slots][2], by each literal's number in the factor graph. */
  fillByLiteral(array: Float32Array, valueOf: (literal: number) => number): void {
    for (let block = 0; block < this.layout.blocks; block++) {
      const [first, end] = this.slotsOf(block);
      for (let slot = first; slot < end; slot++) {
        const literal = 2 * this.variableAt(slot);
        array[2 * slot] = valueOf(literal);
        array[2 * slot + 1] = valueOf(literal + 1);
      }
    }
  }

  private fillBlocks(): void {
    const { layout, variables } = this;
    for (let block = 0; block < layout.blocks; block++)
      layout.threads.set(
        layout.blockAt(block) + map.LIVE,
        Math.min(layout.blockSize, variables - block * layout.blockSize),
      );
    layout.wordsAt(map.VALUES, roundUp(variables, 4)).fill(TRUE, variables);
  }

  /** Lists all values and then all biases by the variables' own numbers. Returns the field that points to the lists. */
  private spread(): number {
    this.layout.threads.runAtOnce(map.TASK_SPREAD, this.layout.blocks);
    return map.TABLE;
  }
}
