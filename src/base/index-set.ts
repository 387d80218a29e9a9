import type { Random } from "./random.js";

/** A set of whole numbers below a bound, in no order. */
export class IndexSet {
  readonly items: Int32Array;
  size = 0;
  /** For each member, its place in `items` plus 1. For any other number, 0. */
  private readonly places: Int32Array;

  constructor(bound: number) {
    this.items = new Int32Array(bound);
    this.places = new Int32Array(bound);
  }

  add(item: number): void {
    if (this.places[item] !== 0) return;
    this.items[this.size] = item;
    this.places[item] = ++this.size;
  }

  /** Removes an item, which must be a member. */
  remove(item: number): void {
    const last = this.items[--this.size];
    this.items[this.places[item] - 1] = last;
    this.places[last] = this.places[item];
    this.places[item] = 0;
  }

  draw(random: Random): number {
    return this.items[random.below(this.size)];
  }

  clear(): void {
    while (this.size > 0) this.places[this.items[--this.size]] = 0;
  }
}
