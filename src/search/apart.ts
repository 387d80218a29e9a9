// Solves the parts of a problem one by one. A small part without a solution then cannot hide beside a large one, and
// a failed attempt at one part does not undo the others. The parts take turns, each time with more work.
import { sum } from "../base/arrays.js";
import type { Pausing } from "../base/pace.js";
import type { Part } from "../problem/parts.js";
import { adapted, PRIORITY, resumable, lowIfNegative } from "./method.js";
import type { Method, Steps } from "./method.js";
import { GAVE_UP } from "./outcome.js";
import { portfolio } from "./portfolio.js";
import { Reporter } from "./reporter.js";
import { withOwnSeeds } from "./run.js";
import type { Run } from "./run.js";

/** The work of finding the parts. The fixed amount leaves a small problem to the other methods. */
const SETUP = { perEdge: 10, fixed: 1e6 };
/** A part's work in the first round, and its growth in each later round. The last part has no limit. */
const ROUND = { perEdge: 1000, fixed: 1e7, growth: 4 };
/** A part with this share of the edges is left to the methods that work on the whole problem. */
const NEARLY_ALL = 0.9;
/** The parts get this many times the priority that their methods claim, since the same methods also work on the whole. */
const ADVANTAGE = 8;

export interface Divisible<Problem> {
  readonly variables: number;
  readonly edges: number;
  parts(): Pausing<Part<Problem>[]>;
  methodsOf(run: Run, part: Problem): Method[];
}

/** A run that hands over no assignment and no snapshot, since a part numbers its variables in its own way. */
function runOnParts(whole: Run): Run {
  const { onProgress, progressInterval, onWarning } = whole.options;
  const reporter = new Reporter({ onProgress, progressInterval, onWarning }, whole.budget, whole.engines);
  return { ...withOwnSeeds(whole), reporter };
}

async function* solveParts<Problem>(run: Run, problem: Divisible<Problem>): Steps {
  const { budget } = run;
  const all = await budget.finish(problem.parts());
  budget.spend(SETUP.perEdge * problem.edges);
  const open = new Set(all.filter(({ edges }) => edges < NEARLY_ALL * problem.edges));
  const isWhole = sum([...open].map(({ edges }) => edges)) === problem.edges;
  const values = new Int32Array(isWhole ? problem.variables : 0).fill(1);
  for (let scale = 1; open.size > 0; scale *= ROUND.growth) {
    for (const part of open) {
      const work = open.size === 1 ? Infinity : scale * (ROUND.fixed + ROUND.perEdge * part.edges);
      const methods = problem.methodsOf(run, await budget.finish(part.build()));
      const outcome = yield* adapted(portfolio(run, methods, { work }), {
        priority: (own) => Math.min(PRIORITY.high, (isWhole ? ADVANTAGE : 1) * own),
        findings: ({ strategy }) => ({ strategy }),
      });
      if (outcome?.status === "unsat") return { status: "unsat" };
      if (outcome?.status !== "sat") continue;
      open.delete(part);
      if (isWhole) part.origins.forEach((origin, place) => (values[origin] = outcome.values[place]));
    }
  }
  return isWhole ? { status: "sat", values } : GAVE_UP;
}

/** The method that solves the parts one by one. It ends at once if the problem is connected. */
export function apartMethod<Problem>(run: Run, problem: Divisible<Problem>): Method {
  const traits = {
    name: "solving the parts",
    setup: SETUP.fixed + SETUP.perEdge * problem.edges,
    usesHelpers: true,
    weigh: lowIfNegative,
  };
  return resumable(run.budget, traits, solveParts(runOnParts(run), problem));
}
