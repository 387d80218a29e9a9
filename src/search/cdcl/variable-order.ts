/** VSIDS: each variable's activity, and a binary heap of the variables by it. */
export class VariableOrder {
  readonly activity: Float64Array;
  private readonly heap: Int32Array;
  /** Each variable's place in the heap, or −1. */
  private readonly places: Int32Array;
  private size = 0;
  private increment = 1;

  constructor(variables: number) {
    this.activity = new Float64Array(variables);
    this.heap = new Int32Array(variables);
    this.places = new Int32Array(variables);
    this.reset(() => 0);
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

  /** Leaves only these in the heap. */
  keepOnly(variables: Iterable<number>): void {
    while (this.size > 0) this.places[this.heap[--this.size]] = -1;
    for (const variable of variables) this.insert(variable);
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  /** Making later bumps larger stands for making all activities smaller. */
  decay(factor: number): void {
    this.increment /= factor;
    if (this.increment < 1e100) return;
    for (let variable = 0; variable < this.activity.length; variable++) this.activity[variable] *= 1e-100;
    this.increment *= 1e-100;
  }

  insert(variable: number): void {
    if (this.places[variable] < 0) this.rise(variable, this.size++);
  }

  /** Removes and returns the most active variable, or −1. */
  pop(): number {
    if (this.size === 0) return -1;
    const { heap, places, activity } = this;
    const top = heap[0];
    const last = heap[--this.size];
    let place = 0;
    for (let child = 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      places[(heap[place] = heap[child])] = place;
      place = child;
    }
    places[(heap[place] = last)] = place;
    places[top] = -1;
    return top;
  }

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
