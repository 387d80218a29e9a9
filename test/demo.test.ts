import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { useSite } from "./support/browser.js";
import { modelIn, ROOT } from "./support/cli.js";
import { satisfies } from "./support/formulas.js";

const site = join(ROOT, "site");
const until = (page, selector, pattern) => page.locator(selector, { hasText: pattern }).waitFor();

async function downloaded(page, label) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.click(`#downloads >> text=${label}`),
  ]);
  return readFileSync(await download.path(), "utf8");
}

async function solveToEnd(page) {
  await page.click("#run");
  await until(page, "#result", /^Satisfiable/);
}

async function drop(page, name, bytes) {
  await page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, [...bytes]],
  );
}

describe("the built site, as plain files", () => {
  const open = useSite(site);

  it("solves on WebGPU, and the downloaded model satisfies the downloaded formula", async () => {
    const page = await open("?variables=6000&alpha=4.1&engine=gpu");
    await solveToEnd(page);
    expect(await page.textContent("#adapter")).toMatch(/^WebGPU, /);
    const clauses = (await downloaded(page, "Formula"))
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(" ").slice(0, -1).map(Number));
    expect(clauses).toHaveLength(24_600);
    expect(satisfies(clauses, modelIn(await downloaded(page, "Model")))).toBe(true);
    expect(JSON.parse((await downloaded(page, "Trace")).split("\n")[0])).toMatchObject({
      engine: "gpu",
      free: 6000,
    });
  });

  it.each([
    ["without WebGPU", "delete WorkerNavigator.prototype.gpu", /offers no WebGPU/],
    [
      "after a lost device",
      `{ const create = GPUDevice.prototype.createCommandEncoder; let calls = 0;
         GPUDevice.prototype.createCommandEncoder = function () { if (++calls === 9) this.destroy(); return create.call(this); } }`,
      /The GPU failed/,
    ],
  ])("%s it says so, and goes on with the CPU engine", async (_case, inWorker, notice) => {
    const page = await open("?variables=6000&alpha=4.1&engine=gpu", inWorker);
    await solveToEnd(page);
    expect(await page.textContent("#notices")).toMatch(notice);
    expect(await page.textContent("#adapter")).toBe("the cpu engine");
  });

  it("stops a run that would go on for minutes", async () => {
    const page = await open("?variables=100000&alpha=4.26&engine=cpu&strategy=walk");
    await page.click("#run");
    await until(page, "#result", /local search/);
    await page.click("text=/^Stop$/");
    await until(page, "#result", /^Stopped/);
    expect(await page.textContent("#run")).toBe("Solve");
  });

  it("solves a dropped file in gzipped UTF-16, and shows its name as text", async () => {
    const page = await open();
    await drop(
      page,
      "<img src=x>.cnf.gz",
      gzipSync(Buffer.from("\uFEFFp cnf 2 2\r\n1 2 0\r\n-1 0\r\n", "utf16le")),
    );
    await until(page, "#result", /^Satisfiable/);
    expect(await page.textContent("#source-name")).toBe("<img src=x>.cnf.gz");
    expect(modelIn(await downloaded(page, "Model"))).toEqual([-1, 2]);
  });

  it("puts the library's message beside a bad file, a bad paste or a bad setting", async () => {
    const page = await open("?rho=7&variables=100");
    await page.click("#run");
    await until(page, "[name=rho] + .problem", "rho must be a number from 0 to 1, not 7");
    await page.fill("[name=rho]", "");
    await drop(page, "bad.cnf", Buffer.from("p cnf 1 1\n<b>x</b> 0\n"));
    await until(page, "#file + .problem", 'bad.cnf: line 2: "<b>x</b>" is not a literal');
    await page.fill("#pasted", "p cnf 1 2\n1 0");
    await page.click("#run");
    await until(page, "#pasted + .problem", /may be cut short/);
    expect(await page.locator(".problem").count()).toBe(1);
  });

  it("keeps the settings in the URL", async () => {
    const page = await open();
    await page.click("text=100 k");
    await page.click("summary");
    await page.selectOption("[name=strategy]", "bsp");
    expect(new URL(page.url()).search).toBe("?variables=25000&strategy=bsp");
  });

  it("steps through the worked examples", async () => {
    const page = await open("#learn");
    const column = (index) => page.locator(`#weights td:nth-child(${index})`).allTextContents();
    const converge = async () => {
      await page.click("#converge");
      await until(page, "#learn-status", "converged");
    };
    for (const sweep of [1, 2])
      await page.click("#sweep").then(() => until(page, "#learn-status", `Sweep ${sweep}`));
    expect(await page.locator("#graph .message").allTextContents()).toEqual([
      "0.333",
      "0.333",
      "0.250",
      "0.500",
      "0.571",
    ]);
    expect([await column(2), await column(3)]).toEqual(Array(2).fill(["0.600", "0.600", "0.600", "0.700"]));
    expect(await page.textContent("#count")).toBe("Models by BP: 10.000. Models by enumeration: 10.");
    expect(await page.locator("#graph .negated").count()).toBe(1);

    await page.press("#x3", "Enter");
    await until(page, "#learn-status", "x3 is true");
    await converge();
    expect(await page.textContent("#count")).toBe("Models by BP: 6.000. Models by enumeration: 6.");

    await page.selectOption("#examples", { index: 1 });
    await until(page, "#learn-status", "random");
    await converge();
    expect(await column(2)).toEqual(["-1", "-1", "0", "0", "1"]);

    await page.selectOption("#examples", { index: 2 });
    await until(page, "#learn-status", "random");
    await converge();
    expect((await column(3))[0]).toBe("1.000");
    expect(Number((await column(2))[0])).toBeLessThan(0.9);
  });

  it("validates the adapter, and reports as JSON", async () => {
    const page = await open("#check");
    await page.click("#check");
    await until(page, "#check-status", /checks (passed|FAILED)|Failed/);
    const report = JSON.parse(await page.inputValue("#report"));
    expect(report.validation).toMatchObject({ passed: true, failed: [] });
    expect(report.benchmark.timings).toMatchObject([
      { engine: "gpu", status: "sat" },
      { engine: "cpu", status: "sat" },
    ]);
    expect(report.errors).toEqual([]);
    expect(await page.textContent("#passes")).toMatch(/in software.*clauses: sweep/);
  });

  it("checks and times the cpu engine though no shader compiles", async () => {
    const refuse = `GPUDevice.prototype.createComputePipelineAsync = () => Promise.reject(new Error("no compiler"))`;
    const page = await open("#check", refuse);
    await page.click("#check");
    await until(page, "#check-status", /checks FAILED/);
    const { validation, benchmark } = JSON.parse(await page.inputValue("#report"));
    expect(new Set(validation.failed.map(({ engine }) => engine))).toEqual(new Set(["gpu"]));
    expect(validation.checks).toBeGreaterThan(validation.failed.length);
    expect(benchmark.timings).toMatchObject([{ engine: "cpu", status: "sat" }]);
    expect(await page.textContent("#check-errors")).toMatch(/^Timing the gpu engine failed: .*no compiler/);
  });
});

describe("the built site, cross-origin isolated", () => {
  const open = useSite(site, {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Embedder-Policy": "require-corp",
  });

  it("solves on the CPU with threads", async () => {
    const countThreads = `Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
      self.Worker = class extends Worker { constructor(url) { super(url); postMessage({ kind: "notice", text: "a thread" }); } }`;
    const page = await open("?variables=40000&engine=cpu", countThreads);
    await solveToEnd(page);
    expect(await page.textContent("#notices")).toMatch("a thread");
  });
});
