import { mix } from "../../../base/random.js";

/** A set of unordered pairs of different whole numbers, in one typed array. A `Set` for each number takes ten times the memory. */
export class PairSet {
  size = 0;
  /** Shape [slots][2]: the larger and the smaller number of a pair. A larger number of 0 marks an empty slot. */
  private slots = new Int32Array(64);

  has(a: number, b: number): boolean {
    return this.slots[this.find(Math.max(a, b), Math.min(a, b))] !== 0;
  }

  /** Adds a pair, which must not be in the set yet. */
  add(a: number, b: number): void {
    if (4 * ++this.size > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(2 * old.length);
      for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.put(old[at], old[at + 1]);
    }
    this.put(Math.max(a, b), Math.min(a, b));
  }

  private put(larger: number, smaller: number): void {
    const at = this.find(larger, smaller);
    this.slots[at] = larger;
    this.slots[at + 1] = smaller;
  }

  /** The pair's slot, or the empty slot where it would go. */
  private find(larger: number, smaller: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = mix(Math.imul(larger, 0x9e3779b1) + smaller) & mask;
    while (slots[at] !== 0 && (slots[at] !== larger || slots[at + 1] !== smaller)) at = (at + 2) & mask;
    return at;
  }
}
