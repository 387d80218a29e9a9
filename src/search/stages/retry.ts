import type { Sweeper } from "../../engine/engine.js";
import { PRIORITY, withPriority } from "../method.js";
import type { Steps } from "../method.js";
import { GAVE_UP } from "../outcome.js";
import type { Outcome } from "../outcome.js";
import type { Run } from "../run.js";
import { attemptOnce } from "./attempt.js";
import type { Recipe, Subject } from "./attempt.js";

/** The number of attempts that a strategy makes when it runs by itself. */
export const ATTEMPTS_ALONE = 4;
/** The priority of a second attempt. It falls as the square of the number of failures. */
const RETRY_PRIORITY = PRIORITY.high / 4;

/** The slowdown of the attempts starts at `first` or 1, and each failure multiplies it by `perFailure`, up to `most`. */
export interface Retries {
  readonly attempts: number;
  readonly first?: number;
  readonly perFailure: number;
  readonly most: number;
}

/**
 * Makes ever slower attempts for as long as they give up, since haste may be the cause. Any other failure ends the
 * attempts, and so does a recipe that returns undefined because it has nothing to offer on this problem.
 */
export async function* retry<Kind extends Sweeper>(
  run: Run,
  subject: Subject<Kind>,
  recipe: Recipe<Outcome | undefined, Kind>,
  { attempts, first = 1, perFailure, most }: Retries,
): Steps {
  for (let failures = 0; failures < attempts; failures++) {
    const steps = attemptOnce(run, subject, recipe, Math.min(most, first * perFailure ** failures));
    const outcome = yield* failures === 0 ? steps : withPriority(RETRY_PRIORITY / failures ** 2, steps);
    if (outcome?.status !== "unknown" || outcome.reason !== "gave-up") return outcome ?? GAVE_UP;
  }
  return GAVE_UP;
}
