import { expect, it } from "vitest";
import { winningSize } from "../../src/experiments/measure-gpu.js";

/** The CPU takes a second at each of the sizes 100, 10,000 and 1,000,000. A negative time is that of a solve that was stopped. */
const timingsOf = (gpuSeconds) =>
  gpuSeconds.map((seconds, index) => ({
    literals: 100 ** (index + 1),
    cpu: { seconds: 1, solved: true },
    gpu: seconds && { seconds: Math.abs(seconds), solved: seconds > 0 },
  }));

it.each([
  ["always wins", [0.5, 0.5, 0.5], 100],
  ["never wins", [3, 2, 1.1], null],
  ["loses by as much as it then wins", [4, 2, 0.5], 100_000],
  ["wins once by chance", [0.9, 2, 0.5], 100_000],
  ["loses again at the largest size", [2, 0.5, 2], null],
  ["was stopped, and then wins", [-3, -3, 0.5], 1_000_000],
  ["could not be timed at the largest size", [2, 0.5, undefined], 1000],
  ["was never timed", [undefined], null],
])("the size from which a GPU wins that %s", (_case, gpuSeconds, size) => {
  expect(winningSize(timingsOf(gpuSeconds))).toBe(size);
});
