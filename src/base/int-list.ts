import { copyWords } from "./arrays.js";
import { checkLimit, LIMITS } from "./limits.js";

/** A list of 32-bit integers that grows by doubling. Hot loops may write `items` after `reserve`. */
export class IntList {
  items = new Int32Array(16);
  length = 0;

  /** Makes room for `extra` more items. */
  reserve(extra: number): void {
    if (this.length + extra <= this.items.length) return;
    checkLimit("numbers in one table", this.length + extra);
    const larger = new Int32Array(
      Math.min(LIMITS["numbers in one table"], Math.max(this.length + extra, this.items.length * 2)),
    );
    larger.set(this.view());
    this.items = larger;
  }

  push(item: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = item;
  }

  append(source: Int32Array, start: number, count: number): void {
    this.reserve(count);
    // Making a view costs as much as copying a few dozen items one by one.
    if (count > 32) copyWords(source.subarray(start, start + count), this.items, this.length);
    else for (let index = 0; index < count; index++) this.items[this.length + index] = source[start + index];
    this.length += count;
  }

  /** As `append`, with `shift` added to each item. */
  appendShifted(source: Int32Array, start: number, count: number, shift: number): void {
    this.reserve(count);
    const { items, length } = this;
    for (let index = 0; index < count; index++) items[length + index] = source[start + index] + shift;
    this.length += count;
  }

  /** The items so far, not copied. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
