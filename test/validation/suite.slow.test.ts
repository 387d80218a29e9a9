import { expect, it } from "vitest";
import { validate } from "../../dist/index.js";
import { useDevice } from "../support/device.js";

const { device } = useDevice();

it("the shaders and the cpu engine pass the built-in suite", { timeout: 600_000 }, async () => {
  const { checks } = await validate(undefined, { device: device() });
  expect(new Set(checks.map(({ engine }) => engine))).toEqual(new Set(["cpu", "gpu"]));
  expect(checks.filter(({ maxError, tolerance }) => maxError > tolerance)).toEqual([]);
});
