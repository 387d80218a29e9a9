// The models that the shaders take. One invocation updates a whole factor, and keeps its messages in private memory.
import { entriesOf } from "../../problem/factors/model.js";
import type { FactorGroup, Model } from "../../problem/factors/model.js";

/** The most numbers in a factor's messages. An invocation's 8 KB of private memory hold its cavities and its messages. */
const MOST_WIDTH = 512;
/** The most steps for one factor. Some drivers end a shader silently after about 30,000 turns of its loops. */
const MOST_STEPS = 4096;

/** About the turns of a factor's loops. A variable with one value adds a turn for every entry of a table. */
export function stepsOf({ kind, sizes, width }: FactorGroup): number {
  return kind === "table" ? entriesOf(sizes) * (1 + sizes.filter((size) => size === 1).length) : width;
}

/** Why the shaders cannot take a model, if they cannot. */
export function whyUnfitForGpu({ domains, groups }: Model): string | undefined {
  if (domains.some((size) => size > MOST_WIDTH) || groups.some(({ width }) => width > MOST_WIDTH))
    return `the gpu engine takes at most ${MOST_WIDTH} values in the domains of one factor together`;
  if (groups.some((group) => stepsOf(group) > MOST_STEPS))
    return `the gpu engine takes tables of at most ${MOST_STEPS} entries, and fewer if they have variables of one value`;
  return undefined;
}
