import { recordAt } from "../../base/threads.js";
import { FREE, TRUE } from "../../problem/cnf/assignment.js";
import type { Values } from "../engine.js";
import type { Layout } from "./layout.js";
import * as map from "./memory-map.js";

/**
 * The variables that the kernels work on. Locked ones are taken out and the rest close ranks, so that the passes
 * over variables get shorter and their tables come to fit in the cache.
 */
export class LiveVariables {
  /** Shape [live variables]: each one's number in the factor graph. There is none while all are live. */
  private origins: Int32Array | undefined;
  /** Shape [variables]. It is right only for the locked ones. */
  private readonly lockedValues: Uint8Array;

  constructor(
    private readonly layout: Layout,
    private readonly variables: number,
  ) {
    this.lockedValues = new Uint8Array(variables);
  }

  get count(): number {
    return this.origins?.length ?? this.variables;
  }

  /** Takes out the fixed variables that have this support, and leaves each literal's new number for TASK_DROP. */
  lock(support: number): void {
    const { layout, count, lockedValues } = this;
    const origins = this.origins ?? identity(count);
    const values = layout.wordsAt(map.VALUES, count);
    const biases = layout.floatsAt(map.BIASES, count);
    const certitudes = layout.floatsAt(map.CERTITUDES, count);
    const products = layout.floatsAt(map.PRODUCTS, 2 * count);
    const numbers = layout.wordsAt(recordAt(0) + map.TABLE, 2 * (count + map.PADDING));
    for (let literal = 0; literal < 2 * map.PADDING; literal++)
      numbers[2 * count + literal] = map.PADDING_MARK + literal;
    let kept = 0;
    for (let variable = 0; variable < count; variable++) {
      const value = values[variable];
      if (value !== FREE && (value === TRUE ? biases[variable] : -biases[variable]) >= support) {
        lockedValues[origins[variable]] = value;
        const held = 2 * variable + value - TRUE;
        numbers[held] = map.PADDING_MARK;
        numbers[held ^ 1] = map.PADDING_MARK + 2 * (1 + (variable % (map.PADDING - 1))) + 1;
        continue;
      }
      origins[kept] = origins[variable];
      values[kept] = value;
      biases[kept] = biases[variable];
      certitudes[kept] = certitudes[variable];
      products[2 * kept] = products[2 * variable];
      products[2 * kept + 1] = products[2 * variable + 1];
      numbers[2 * variable] = 2 * kept;
      numbers[2 * variable + 1] = 2 * kept++ + 1;
    }
    this.origins = origins.subarray(0, kept);
    layout.setVariables(kept);
  }

  /** Makes all variables live again. Only their values come back. */
  unlock(): void {
    if (!this.origins) return;
    this.layout.wordsAt(map.VALUES, this.variables).set(this.readValues());
    this.origins = undefined;
    this.layout.setVariables(this.variables);
  }

  readValues(): Values {
    return this.spread(this.layout.wordsAt(map.VALUES, this.count), new Uint32Array(this.lockedValues));
  }

  /** A locked variable has 1 or −1. */
  readBiases(): Float32Array {
    const all = new Float32Array(this.variables);
    for (let variable = 0; variable < all.length; variable++)
      all[variable] = 3 - 2 * this.lockedValues[variable];
    return this.spread(this.layout.floatsAt(map.BIASES, this.count), all);
  }

  /** `degrees` has the shape [2·variables]. */
  writeDegrees(degrees: Float32Array): void {
    const live = this.layout.floatsAt(map.DEGREES, 2 * this.count);
    for (let literal = 0; literal < live.length; literal++)
      live[literal] = degrees[this.origins ? 2 * this.origins[literal >> 1] + (literal & 1) : literal];
  }

  private spread<Items extends Float32Array | Uint32Array>(live: Items, all: Items): Items {
    const { origins } = this;
    if (!origins) all.set(live);
    else for (let variable = 0; variable < live.length; variable++) all[origins[variable]] = live[variable];
    return all;
  }
}

function identity(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let number = 0; number < count; number++) numbers[number] = number;
  return numbers;
}
