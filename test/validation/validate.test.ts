import { expect, it } from "vitest";
import { createFormula, randomKSat, validate } from "../../src/index.js";
import { useDevice, withBindingLimit, withEditedShaders } from "../support/device.js";

const { device } = useDevice();
const failures = ({ checks }) => checks.filter(({ maxError, tolerance }) => maxError > tolerance);
const formula = randomKSat({ variables: 301, alpha: 4.1 });

it("the shaders and the cpu engine pass on a formula, one sweep within 1e-5", async () => {
  const result = await validate(formula, { device: device() });
  expect(failures(result)).toEqual([]);
  expect(result.passed).toBe(true);
  const single = result.checks.filter(({ name }) => name.includes("one sweep"));
  expect(new Set(single.map(({ engine }) => engine))).toEqual(new Set(["cpu", "gpu"]));
  expect(Math.max(...single.map(({ maxError }) => maxError))).toBeLessThan(1e-5);
});

it.each([
  ["a rule that is 0.1% off", "own * (1.0 - rho * S)", "own * (1.001 - rho * S)", "one sweep: messages"],
  ["a wrong complexity", "preciseLog(term)", "preciseLog(term * 1.001)", "one sweep: complexity"],
  ["a wrong ranking", "1.0 - strength, free", "strength, free", "variables fixed"],
  ["a wrong lock", "< params.support", "< -2.0", "some variables locked: values"],
  [
    "a wrong drop",
    "replaceTerm(literals[edge], messages[edge], 0u)",
    "replaceTerm(literals[edge], 0u, 0u)",
    "clauses dropped at once: biases",
  ],
  ["a wrong slot", "variableAt(slot) - newSlot", "slot - newSlot", "satisfied clauses dropped: biases"],
])("a shader with %s fails", async (_fault, from, to, check) => {
  const result = await validate(formula, { engine: "gpu", device: withEditedShaders(device(), from, to) });
  expect(result.passed).toBe(false);
  expect(failures(result).map(({ name }) => name)).toContain(`formula, SP: ${check}`);
});

it("passes with the clauses split across many bindings", async () => {
  const large = randomKSat({ k: 4, variables: 1001, alpha: 9 });
  expect(4 * large.literals.length).toBeGreaterThan(3 * 40_000);
  expect(
    failures(await validate(large, { engine: "gpu", device: withBindingLimit(device(), 40_000) })),
  ).toEqual([]);
});

it.each([1, 3, 7])("passes on %i threads", async (threads) => {
  expect(failures(await validate(formula, { engine: "cpu", threads }))).toEqual([]);
});

it.each([
  ["no variables", createFormula([])],
  ["no clauses", createFormula([], 5)],
  ["an empty clause", createFormula([[1, 2], [], [-1, 3]])],
  ["opposite units", createFormula([[1], [-1], [1, 2]])],
])("passes on a formula with %s", async (_kind, odd) => {
  expect(failures(await validate(odd, { device: device() }))).toEqual([]);
});
