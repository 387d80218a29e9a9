import { grouped } from "./grouped.js";

/** Such as "1 sweep" or "1,200 sweeps", for a noun whose plural ends in s. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}
