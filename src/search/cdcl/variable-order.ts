import { assert } from "../../base/assert.js";

/**
 * Which variable a decision takes, by the rule VSIDS: a variable's activity rises with each conflict that involves it,
 * and all activities decay. A binary heap gives the most active variable.
 */
export class VariableOrder {
  readonly activity: Float64Array;
  private readonly heap: Int32Array;
  /** Shape [variables]: each variable's place in the heap, or −1. */
  private readonly places: Int32Array;
  private size = 0;
  private increment = 1;

  /** Call `addNew` for all the variables before any other method. */
  constructor(variables: number) {
    this.activity = new Float64Array(variables);
    this.heap = new Int32Array(variables);
    this.places = new Int32Array(variables);
  }

  /** Puts the variables from the heap's size up to `end` in the heap, with no activity. */
  addNew(end: number): void {
    for (; this.size < end; this.size++) this.heap[this.size] = this.places[this.size] = this.size;
  }

  /** Starts again from the given activities, on a scale where one conflict adds 1. */
  reset(activityOf: (variable: number) => number): void {
    this.increment = 1;
    this.size = 0;
    this.places.fill(-1);
    for (let variable = 0; variable < this.heap.length; variable++) {
      this.activity[variable] = activityOf(variable);
      this.insert(variable);
    }
  }

  /** Empties the heap, and puts these variables in. */
  keepOnly(variables: Iterable<number>): void {
    while (this.size > 0) this.places[this.heap[--this.size]] = -1;
    for (const variable of variables) this.insert(variable);
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  /** In effect multiplies every activity by `factor`, by making later bumps larger instead. */
  decay(factor: number): void {
    this.increment /= factor;
    if (this.increment < 1e100) return;
    for (let variable = 0; variable < this.activity.length; variable++) this.activity[variable] *= 1e-100;
    this.increment *= 1e-100;
  }

  insert(variable: number): void {
    if (this.places[variable] < 0) this.rise(variable, this.size++);
  }

  /** Removes and returns the most active variable, or −1 if the heap is empty. */
  pop(): number {
    if (this.size === 0) return -1;
    const top = this.heap[0];
    this.sink(this.heap[--this.size], 0);
    this.places[top] = -1;
    return top;
  }

  /** Gives a variable any activity, and puts it in the heap if it is not there. */
  assign(variable: number, activity: number): void {
    const falls = activity < this.activity[variable];
    const place = this.places[variable];
    this.activity[variable] = activity;
    if (place < 0) this.insert(variable);
    else if (falls) this.sink(variable, place);
    else this.rise(variable, place);
  }

  /** Asserts that `heap` and `places` agree, and that no variable is more active than its parent. */
  checkHeap(): void {
    const { heap, places, activity } = this;
    assert(places.filter((place) => place >= 0).length === this.size, "the heap has lost a variable");
    for (let place = 0; place < this.size; place++) {
      assert(places[heap[place]] === place, "a variable is not at its place in the heap");
      assert(
        place === 0 || activity[heap[place]] <= activity[heap[(place - 1) >> 1]],
        "the heap is out of order",
      );
    }
  }

  /** Puts a variable at the place `from`, or as far below as its activity takes it. */
  private sink(variable: number, from: number): void {
    const { heap, places, activity } = this;
    let place = from;
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[variable]) break;
      places[(heap[place] = heap[child])] = place;
      place = child;
    }
    places[(heap[place] = variable)] = place;
  }

  /** Puts a variable at the place `from`, or as far above as its activity takes it. */
  private rise(variable: number, from: number): void {
    const { heap, places, activity } = this;
    let place = from;
    while (place > 0 && activity[heap[(place - 1) >> 1]] < activity[variable]) {
      places[(heap[place] = heap[(place - 1) >> 1])] = place;
      place = (place - 1) >> 1;
    }
    places[(heap[place] = variable)] = place;
  }
}
