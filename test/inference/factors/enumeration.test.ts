import { describe, expect, it } from "vitest";
import { range } from "../../../src/base/arrays.js";
import { createModel, infer } from "../../../src/factors.js";
import {
  enumerate,
  largestGap,
  log10WeightOf,
  PALETTE_NAMES,
  randomDefinition,
} from "../../support/factor-models.js";

const SEEDS = range(Number(process.env.CAVITY_SEQUENCES ?? 120));

describe.each(PALETTE_NAMES)("random models with %s weights", (palette) => {
  it("have the marginals, partition function and best weight that enumeration finds", async () => {
    let possible = 0;
    for (const seed of SEEDS) {
      const definition = randomDefinition(seed, palette);
      const { impossible, log10Z, marginals, best } = enumerate(definition);
      const ask = (task) => infer(createModel(definition), { task, evidence: definition.evidence });
      const [mar, pr, map] = [await ask("mar"), await ask("pr"), await ask("map")];
      for (const result of [mar, pr, map])
        expect([seed, result.exact, result.impossible]).toEqual([seed, true, impossible]);
      expect(pr.log10Z, `seed ${seed}`).toBeCloseTo(log10Z, 9);
      if (impossible) continue;
      possible++;
      expect(largestGap(mar.marginals, marginals), `seed ${seed}`).toBeLessThan(1e-10);
      expect(log10WeightOf(definition, map.assignment), `seed ${seed}`).toBeCloseTo(best, 9);
      expect(map.log10Value).toBeCloseTo(best, 9);
    }
    expect(possible).toBeGreaterThan(SEEDS.length / 4);
  });

  it.each(["cpu", "reference"])(
    "get the same from BP on the %s engine if they are forests",
    async (engine) => {
      for (const seed of SEEDS) {
        const definition = randomDefinition(seed, palette, true);
        const { impossible, log10Z, marginals, best } = enumerate(definition);
        const ask = (task) =>
          infer(createModel(definition), { task, engine, method: "bp", evidence: definition.evidence });
        const [mar, pr, map] = [await ask("mar"), await ask("pr"), await ask("map")];
        expect([seed, mar.impossible, mar.converged, mar.exact]).toEqual([
          seed,
          impossible,
          true,
          impossible ?? false,
        ]);
        expect(pr.log10Z, `seed ${seed}`).toBeCloseTo(log10Z, 4);
        if (impossible) continue;
        expect(largestGap(mar.marginals, marginals), `seed ${seed}`).toBeLessThan(1e-4);
        expect(map.log10Value, `seed ${seed}`).toBeCloseTo(best, 6);
      }
    },
  );

  it("get no NaN from BP if they have cycles, and an assignment's true weight", async () => {
    for (const seed of SEEDS) {
      const definition = randomDefinition(seed, palette);
      const { impossible } = enumerate(definition);
      const options = { method: "bp", sweeps: 100, evidence: definition.evidence };
      const ask = (task) => infer(createModel(definition), { task, ...options });
      const [mar, pr, map] = [await ask("mar"), await ask("pr"), await ask("map")];
      if (mar.impossible) expect(impossible).toBe(true);
      if (mar.impossible) continue;
      expect(
        mar.marginals.reduce((a, b) => a + b),
        `seed ${seed}`,
      ).toBeCloseTo(definition.domains.length, 9);
      expect(pr.log10Z, `seed ${seed}`).not.toBeNaN();
      expect(map.log10Value, `seed ${seed}`).toBeCloseTo(log10WeightOf(definition, map.assignment), 9);
      expect(map.advice !== undefined, `seed ${seed}`).toBe(map.log10Value === -Infinity);
    }
  });
});
