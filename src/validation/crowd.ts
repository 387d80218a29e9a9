// Checks the shader that sweeps many small formulas together, against the reference on each formula alone.
import { assert } from "../base/assert.js";
import type { Pace } from "../base/pace.js";
import type { Propagator } from "../engine/engine.js";
import { Crowd } from "../engine/gpu/crowd.js";
import { ReferenceFormulaEngine } from "../engine/reference/formula-engine.js";
import { BP, SP } from "../engine/rule.js";
import { MESSAGE_FLOOR } from "../generated/constants.js";
import { buildFactorGraph } from "../problem/cnf/factor-graph.js";
import { randomKSat } from "../problem/cnf/random-ksat.js";
import { findingsOf, MANY_SWEEPS_TOLERANCE } from "./script.js";
import type { Figures } from "./script.js";
import type { Exercise } from "./trials.js";

const MEMBERS = [
  { k: 3, variables: 101, alpha: 4.2, rule: SP, sweeps: 5 },
  { k: 5, variables: 33, alpha: 9, rule: BP, sweeps: 3 },
  { k: 2, variables: 301, alpha: 0.7, rule: BP, sweeps: 1 },
];
/** One variable in so many is fixed. */
const FIXED_EVERY = 7;

async function figuresOf(
  engine: Propagator,
  { variables, sweeps }: (typeof MEMBERS)[number],
): Promise<Figures> {
  await engine.writeValues(
    new Uint32Array(variables).map((_, v) => (v % FIXED_EVERY === 0 ? 1 + (v % 2) : 0)),
  );
  const { totalChange, maxChange, freeEntropy } = await engine.run({ sweeps, damping: 0.25, measure: true });
  const messages = await engine.readMessages();
  return {
    messages,
    residual: [totalChange / messages.length, maxChange],
    complexity: [freeEntropy / variables],
  };
}

export async function crowdExercise(seed: number, pace: Pace): Promise<Exercise> {
  const members = await Promise.all(
    MEMBERS.map(async (member) => {
      const { k, variables, alpha, rule } = member;
      const graph = await buildFactorGraph(randomKSat({ k, variables, alpha, seed }), pace);
      const settings = { rule, seed, pace, schedule: "flooding" } as const;
      const expected = await figuresOf(
        await ReferenceFormulaEngine.create(graph, settings, MESSAGE_FLOOR),
        member,
      );
      return { member, graph, settings, expected };
    }),
  );
  return {
    name: "small formulas together",
    async *findings({ device }) {
      if (!device) return;
      const crowd = new Crowd(device);
      const comparing = members.map(async ({ member, graph, settings, expected }) => {
        const engine = crowd.admit(graph, settings);
        assert(engine, "the formulas of the suite fit a crowd");
        return findingsOf(
          `k = ${member.k}`,
          await figuresOf(engine, member),
          expected,
          MANY_SWEEPS_TOLERANCE,
        );
      });
      yield* (await Promise.all(comparing)).flat();
    },
  };
}
