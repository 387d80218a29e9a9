import { expect, it } from "vitest";
import { NO_WEBGPU, REFUSES_DEVICE, until, useSite } from "../support/browser.js";

const open = useSite();

it("says at once that there is no WebGPU, and what to do", async () => {
  const page = await open("#check", { inWorker: NO_WEBGPU });
  await until(page, "#check-notices", /no WebGPU.*hardware acceleration/);
  expect(await page.textContent("#check")).toBe("Check the CPU engine only");
});

it("says that an adapter gave no device, saves its report, and clears it for the next run", async () => {
  const page = await open("#check", { inWorker: REFUSES_DEVICE });
  await until(page, "#check-notices", /gave no device: not today/);
  await page.click("#check");
  await until(page, "#check-status", /\d of about \d+ checks/);
  const [, total] = /about (\d+)/.exec(await page.textContent("#check-status"));
  await until(page, "#check-status", /gave no device, so no GPU was checked/);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  const report = JSON.parse(Buffer.concat(await (await download.createReadStream()).toArray()).toString());
  expect(report).toMatchObject({ gpuFrom: null, validation: { passed: false, failed: [] } });
  expect(report.validation.checks / Number(total)).toBeCloseTo(1, 1);

  await page.click("#check");
  await page.click("#check");
  await until(page, "#check-status", "Stopped.");
  expect([await page.isVisible("#findings"), await page.isVisible("#save")]).toEqual([false, false]);
});

it("checks and times the cpu engine though no shader compiles", async () => {
  const inWorker = `GPUDevice.prototype.createComputePipelineAsync = () => Promise.reject(new Error("no compiler"))`;
  const page = await open("#check", { inWorker });
  await page.click("#check");
  await until(page, "#check-status", /checks FAILED/);
  const { validation, timings } = JSON.parse(await page.inputValue("#report"));
  expect(new Set(validation.failed.map(({ engine }) => engine))).toEqual(new Set(["gpu"]));
  expect(validation.checks).toBeGreaterThan(validation.failed.length);
  expect(timings).toMatchObject([{ cpu: { solved: true } }]);
  expect(await page.textContent("#check-errors")).toMatch(/^Timing the gpu engine .* failed: .*no compiler/);
});
