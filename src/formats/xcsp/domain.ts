/** Rising intervals of integers, each with both ends, and with gaps between them. */
export type Intervals = readonly (readonly [low: number, high: number])[];

/** The last of some rising numbers that is at most `number`, or −1. */
function lastAtMost(count: number, at: (index: number) => number, number: number): number {
  let [low, high] = [-1, count];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (at(middle) <= number) low = middle;
    else high = middle;
  }
  return low;
}

/** A set of integers that is never written out. A value's place is its rank, from 0. */
export class Domain {
  readonly intervals: Intervals;
  readonly size: number;
  /** The place of each interval's first value. */
  private readonly starts: number[] = [];

  /** The intervals may be empty, overlap, and come in any order. If `symbolic`, the integers are the codes of symbols. */
  constructor(
    intervals: Intervals,
    readonly symbolic = false,
  ) {
    const merged: [number, number][] = [];
    for (const [low, high] of intervals.filter(([first, last]) => first <= last).sort(([a], [b]) => a - b)) {
      const last = merged.at(-1);
      if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
      else merged.push([low, high]);
    }
    this.intervals = merged;
    this.size = 0;
    for (const [low, high] of merged) {
      this.starts.push(this.size);
      this.size += high - low + 1;
    }
  }

  static union(domains: readonly Domain[]): Domain {
    return new Domain([...new Set(domains)].flatMap(({ intervals }) => intervals));
  }

  placeOf(value: number): number | undefined {
    const { intervals } = this;
    const index = lastAtMost(intervals.length, (at) => intervals[at][0], value);
    return index < 0 || value > intervals[index][1]
      ? undefined
      : this.starts[index] + value - intervals[index][0];
  }

  valueAt(place: number): number {
    const { starts } = this;
    const index = lastAtMost(starts.length, (at) => starts[at], place);
    return this.intervals[index][0] + place - starts[index];
  }

  /** The values that this domain shares with another. */
  meet({ intervals: others }: Domain): Domain {
    const { intervals } = this;
    const shared: [number, number][] = [];
    for (let own = 0, other = 0; own < intervals.length && other < others.length;) {
      shared.push([
        Math.max(intervals[own][0], others[other][0]),
        Math.min(intervals[own][1], others[other][1]),
      ]);
      if (intervals[own][1] < others[other][1]) own++;
      else other++;
    }
    return new Domain(shared);
  }

  /** The values of this domain that another lacks. */
  without({ intervals: others }: Domain): Domain {
    const gaps = others.map(
      ([, high], index) => [high + 1, (others.at(index + 1)?.[0] ?? Infinity) - 1] as const,
    );
    return this.meet(new Domain([[-Infinity, (others.at(0)?.[0] ?? Infinity) - 1], ...gaps]));
  }
}
