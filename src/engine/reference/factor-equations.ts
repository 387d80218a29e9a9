// The messages of one factor, in logarithms. src/engine/factor-engine.ts has the equation.
import { entriesOf } from "../../problem/factors/model.js";
import type { FactorGroup } from "../../problem/factors/model.js";

/** The logarithm of x ⊕ y, from the logarithms of x and y. */
export type Plus = (a: number, b: number) => number;

export function logSum(a: number, b: number): number {
  const top = Math.max(a, b);
  return top === -Infinity ? top : top + Math.log1p(Math.exp(Math.min(a, b) - top));
}

/**
 * A factor with its incoming cavities and its outgoing messages. Both arrays have shape [width]: one run of numbers for
 * each position of the scope.
 */
export interface Exchange {
  readonly group: FactorGroup;
  readonly cavities: Float64Array;
  /** Filled by `computeMessages`, and not scaled. */
  readonly messages: Float64Array;
}

/** The largest weight of a factor, and at least the least positive number. */
export function topWeightOf({ kind, sizes, values, stride }: FactorGroup, index: number): number {
  if (kind !== "table") return kind === "potts" ? Math.max(1, values[index * stride]) : 1;
  let top = Number.MIN_VALUE;
  for (let at = index * stride, end = at + entriesOf(sizes); at < end; at++) top = Math.max(top, values[at]);
  return top;
}

function byTable(
  { group, cavities, messages }: Exchange,
  logWeight: (entry: number) => number,
  plus: Plus,
): void {
  const { sizes } = group;
  /**
   * ⊕ over the values from `position` on, whose cavities begin at `start`. The values before it make the number
   * `entry`, and their cavities' product is `before`.
   */
  const sumFrom = (position: number, start: number, entry: number, before: number): number => {
    if (position === sizes.length) return logWeight(entry);
    const size = sizes[position];
    let total = -Infinity;
    for (let value = 0; value < size; value++) {
      const cavity = cavities[start + value];
      const after = sumFrom(position + 1, start + size, entry * size + value, before + cavity);
      messages[start + value] = plus(messages[start + value], before + after);
      total = plus(total, cavity + after);
    }
    return total;
  };
  messages.fill(-Infinity);
  sumFrom(0, 0, 0, 0);
}

/**
 * The messages of a Potts pair. The message for a value needs the other variable's cavity at that value, and the ⊕ of
 * its cavities before and after that value.
 */
function byPotts({ group, cavities, messages }: Exchange, equal: number, unequal: number, plus: Plus): void {
  const [size] = group.sizes;
  for (const from of [0, size]) {
    const to = size - from;
    for (let value = 0, before = -Infinity; value < size; value++) {
      messages[to + value] = before;
      before = plus(before, cavities[from + value]);
    }
    for (let value = size - 1, after = -Infinity; value >= 0; value--) {
      const others = plus(messages[to + value], after);
      messages[to + value] = plus(equal + cavities[from + value], unequal + others);
      after = plus(after, cavities[from + value]);
    }
  }
}

/** The weights of an even and an odd sum. */
type Parities = readonly [even: number, odd: number];

/**
 * The messages of a parity check. Each variable's message joins the parity of the variables before it with the parity
 * of those after it.
 */
function byParity({ cavities, messages }: Exchange, parity: number, plus: Plus): void {
  const joined = ([even, odd]: Parities, pairs: Float64Array, at: number): Parities => [
    plus(even + pairs[at], odd + pairs[at + 1]),
    plus(even + pairs[at + 1], odd + pairs[at]),
  ];
  let before: Parities = parity === 0 ? [0, -Infinity] : [-Infinity, 0];
  for (let at = 0; at < messages.length; at += 2) {
    messages.set(before, at);
    before = joined(before, cavities, at);
  }
  let after: Parities = [0, -Infinity];
  for (let at = messages.length - 2; at >= 0; at -= 2) {
    messages.set(joined(after, messages, at), at);
    after = joined(after, cavities, at);
  }
}

/** Computes the messages of a group's factor, with its weights divided by the largest and kept at or above a floor. */
export function computeMessages(exchange: Exchange, index: number, plus: Plus, logFloor: number): void {
  const { kind, values, stride } = exchange.group;
  const at = index * stride;
  const logTop = Math.log(topWeightOf(exchange.group, index));
  const scaled = (weight: number): number => Math.max(logFloor, Math.log(weight) - logTop);
  if (kind === "table") byTable(exchange, (entry) => scaled(values[at + entry]), plus);
  else if (kind === "potts") byPotts(exchange, scaled(values[at]), scaled(1), plus);
  else byParity(exchange, values[at], plus);
}
