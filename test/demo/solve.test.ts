import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { MOST_FRAMES, Recording } from "../../demo/solve/recording.js";
import { RANGES } from "../../demo/solve/thresholds.js";
import { randomKSat, solve } from "../../src/index.js";
import { downloaded, drop, NO_WEBGPU, REFUSES_DEVICE, until, useSite } from "../support/browser.js";
import { cavity, modelIn, ROOT, useFolder } from "../support/cli.js";
import { satisfies } from "../support/formulas.js";

const open = useSite();
const { file, path } = useFolder();
const TINY = "?variables=50&race=off";
const fixture = (name) => readFileSync(join(ROOT, "test/fixtures", name));
const numberIn = async (page, id) =>
  parseFloat((await page.textContent(id)).replace("−", "-").replace(/,/g, ""));

/** What the page shows at each step of a finished run. */
async function framesOf(page) {
  const frames = [];
  for (let step = 0; step <= Number(await page.getAttribute("#scrub", "max")); step++) {
    await page.fill("#scrub", String(step));
    const drawn = await page.evaluate(() => {
      const canvas = document.querySelector("#pixels");
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const columnsIn = (names) => {
        const colours = names.map((name) =>
          getComputedStyle(document.body).getPropertyValue(`--${name}`).trim(),
        );
        const columns = Array(canvas.width).fill(0);
        for (let at = 0; at < data.length; at += 4) {
          const hex = [...data.subarray(at, at + 3)]
            .map((byte) => byte.toString(16).padStart(2, "0"))
            .join("");
          if (colours.includes(`#${hex}`)) columns[(at / 4) % canvas.width]++;
        }
        return columns.map((count) => count > canvas.height / 2);
      };
      return {
        bars: [...document.querySelectorAll("#histogram div")].map(({ style }) => parseFloat(style.height)),
        fixed: columnsIn(["true", "false"]),
        searched: columnsIn(["search", "search-false"]),
        story: document.querySelector(".story").textContent.trim(),
      };
    });
    const [complexity, free, bias, violated] = await Promise.all(
      ["complexity", "free", "bias", "violated"].map((name) => numberIn(page, `#now-${name}`)),
    );
    frames.push({ ...drawn, complexity, free, bias, violated });
  }
  return frames;
}

describe("the first view", () => {
  it("shows a run within 1280 × 800, and each caption is true of it", async () => {
    const page = await open();
    await until(page, "#result", /^Satisfiable/);
    for (const part of await page.locator("#settings, #stage, #stage .key").all()) {
      const { x, y, width, height } = await part.boundingBox();
      expect([x + width <= 1280, y + height <= 800]).toEqual([true, true]);
    }
    expect(await page.locator("#phases span").allTextContents()).toEqual([
      "Messages",
      "Decimation",
      "Local search",
    ]);
    const frames = await framesOf(page);
    const [first, last] = [frames[0], frames.at(-1)];
    const decimating = frames.filter(({ story }) => story.startsWith("Decimation"));
    const collapsed = decimating.at(-1);
    const nearZero = ({ bars }) => (bars[19] + bars[20] + bars[21]) / bars.reduce((sum, bar) => sum + bar);

    // Σ/N is 0.006 at this density, by the published figure.
    expect([first.free, first.complexity]).toEqual([100, expect.closeTo(0.006, 2)]);
    expect(decimating.map(({ free }) => free)).toEqual(
      decimating.map(({ free }) => free).sort((a, b) => b - a),
    );
    expect([nearZero(first) < 0.2, nearZero(collapsed) > 0.9, collapsed.bias <= 0.02]).toEqual([
      true,
      true,
      true,
    ]);
    expect(decimating.filter(({ story }) => /have collapsed/.test(story))).toEqual([collapsed]);

    // The fixed variables are a block on the left that grows, and local search has what is right of it.
    const fronts = decimating.map(({ fixed }) => fixed.indexOf(false));
    expect([fronts, new Set(fronts).size > 1]).toEqual([fronts.toSorted((a, b) => a - b), true]);
    expect((100 * fronts.at(-1)) / last.fixed.length).toBeCloseTo(100 - collapsed.free, -1);
    expect(last.searched.slice(fronts.at(-1) + 1)).not.toContain(false);
    expect([last.violated, (await numberIn(page, "#now-racer")) > 0]).toEqual([0, true]);
    await until(page, "#race", /^Local search alone, given longer, still violated/);
  });

  it("can be stepped, paused and played again", async () => {
    const page = await open("?variables=5000&race=off");
    await until(page, "#result", /^Satisfiable/);
    await page.fill("#scrub", "2");
    for (const button of ["#forward", "#forward", "#back"]) await page.click(button);
    expect([await page.inputValue("#scrub"), await page.textContent("#play")]).toEqual(["3", "Play"]);
    await page.fill("#scrub", await page.getAttribute("#scrub", "max"));
    await page.click("text=Replay");
    await until(page, "#phase", "Decimation");
    await page.click("text=Pause");
    expect(await page.textContent("#play")).toBe("Play");
  });

  it("is no wider than the narrowest phone", async () => {
    for (const address of [TINY, "?example=clusters&algorithm=sp#learn", "?example=own&algorithm=bp#learn"]) {
      const page = await open(address, { viewport: { width: 320, height: 700 } });
      await page.locator("#downloads button:visible, .cluster:visible").first().waitFor();
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
    }
  });

  it("has the slider, the picture, the scrubber and the verdict on one screen of a phone", async () => {
    const page = await open("?variables=5000", { viewport: { width: 390, height: 720 } });
    await until(page, "#result", /^Satisfiable/);
    for (const id of ["#density", "#pixels", "#scrub", "#result"]) {
      const { y, height } = await page.locator(id).boundingBox();
      expect([id, y >= 0 && y + height <= 720]).toEqual([id, true]);
    }
  });
});

describe("the slider", () => {
  it("solves an easy formula, where the surveys die and local search alone succeeds", async () => {
    const page = await open("?variables=5000");
    await page.fill("#density", "3.6");
    await until(page, "#result", /^Satisfiable: all 18,000/);
    await until(page, "#race", /solved it/);
    expect([await page.textContent("#ranges .current"), new URL(page.url()).search]).toEqual([
      "easy",
      "?variables=5000&alpha=3.6",
    ]);
    expect((await framesOf(page)).map(({ story }) => story)).toContainEqual(
      expect.stringMatching(/died away/),
    );
  });

  it("above the threshold Σ is negative in the chart as in the verdict, and the best assignment follows", async () => {
    const page = await open("?variables=12000&alpha=4.4&race=off");
    await until(page, "#result", /^Σ is negative, so this formula.* violates \d+ of 52,800 clauses/);
    const frames = await framesOf(page);
    expect(frames.filter(({ complexity }) => !(complexity < 0))).toEqual([]);
    const answer = await downloaded(page, "Answer");
    const [, cost] = /^c This is no solution.* violates (\d+) clauses.\ns UNKNOWN\n/.exec(answer);
    const model = new Set(modelIn(answer.replace(/^c best/gm, "v")));
    const violated = clausesIn(await downloaded(page, "Formula")).filter(
      (clause) => !clause.some((literal) => model.has(literal)),
    );
    expect(await page.locator("#downloads button").allTextContents()).toEqual(["↓ Answer", "↓ Formula"]);
    expect([Number(cost), frames.at(-1).violated]).toEqual([violated.length, violated.length]);
  });

  it.each([3, 4, 5, 6, 7])("has the ranges that the surveys find, for k = %i", async (k) => {
    const { least, hard, usual, threshold, most } = RANGES.get(k);
    const firstSurveys = async (alpha) => {
      const [stop, seen] = [new AbortController(), []];
      const onProgress = (progress) => (progress.phase === "propagate" ? seen.push(progress) : stop.abort());
      await solve(randomKSat({ k, variables: Math.round(1e5 / usual), alpha }), {
        strategy: "bsp",
        onProgress,
        signal: stop.signal,
      });
      const { meanBias, complexity } = seen.at(-1);
      return meanBias <= 0.02 ? "easy" : complexity > 0 ? "hard" : "unsatisfiable";
    };
    const ranges = [];
    for (const alpha of [(least + hard) / 2, (hard + threshold) / 2, usual, (threshold + most) / 2])
      ranges.push(await firstSurveys(alpha));
    expect(ranges).toEqual(["easy", "hard", "hard", "unsatisfiable"]);
  });
});

function clausesIn(text) {
  return text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(" ").slice(0, -1).map(Number));
}

describe("engines", () => {
  const ON_GPU = "?variables=3000&alpha=4.1&engine=gpu&race=off";

  it("solves on WebGPU, and the downloaded model satisfies the downloaded formula", async () => {
    const page = await open(ON_GPU);
    await until(page, "#facts", /WebGPU, /);
    const clauses = clausesIn(await downloaded(page, "Formula"));
    expect([clauses.length, satisfies(clauses, modelIn(await downloaded(page, "Answer")))]).toEqual([
      12_300,
      true,
    ]);
  });

  it.each([
    ["without WebGPU", NO_WEBGPU, /offers no WebGPU/],
    ["after a refused device", REFUSES_DEVICE, /The GPU failed.*gave no device/],
    [
      "after a lost device",
      `{ const create = GPUDevice.prototype.createCommandEncoder; let calls = 0;
         GPUDevice.prototype.createCommandEncoder = function () { if (++calls === 9) this.destroy(); return create.call(this); } }`,
      /The GPU failed/,
    ],
  ])("%s it says so, and without a service worker why it has one thread", async (_case, inWorker, notice) => {
    const page = await open(ON_GPU, { inWorker });
    await until(page, "#result", /^Satisfiable/);
    expect(await page.innerText("main")).toMatch(notice);
    expect(await page.textContent("#facts")).toMatch(/cpu engine, with one thread, since .* service worker/);
  });

  it("takes a hardware GPU by itself, and gives its time beside the CPU's", async () => {
    const inWorker = `Object.defineProperty(GPUAdapter.prototype, "info", { value: { vendor: "intel" } })`;
    const page = await open("?variables=1000&alpha=4&race=off", { inWorker });
    await until(page, "#times", /^GPU: [\d.]+.s\. CPU: [\d.]+.s\.$/);
    expect(await page.textContent("#facts")).toMatch(/WebGPU, intel/);
  });

  it("has threads though the host sets no headers", async () => {
    const page = await open("?variables=20000&race=off");
    const cores = await page.evaluate("navigator.hardwareConcurrency");
    await until(page, "#result", /^Satisfiable/);
    expect(await page.evaluate("crossOriginIsolated")).toBe(true);
    expect(await page.textContent("#facts")).toMatch(
      cores > 1 ? `with ${Math.min(cores, 5)} threads.` : "with one thread.",
    );
  });

  it("stops a run that would go on for minutes", async () => {
    const page = await open("?variables=100000&alpha=4.26&strategy=walk");
    await until(page, "#phase", /Local search/);
    await page.click("#stop");
    await until(page, "#result", /^Stopped/);
  });

  it("gives the trace that the command gives", async () => {
    const page = await open("?variables=4000&alpha=4.15", { inWorker: ";" });
    await until(page, "#result", /^Satisfiable/);
    const formula = file("formula.cnf", await downloaded(page, "Formula"));
    await cavity([formula, "--strategy", "bsp", "--threads", "1", "--trace", path("trace.jsonl")]);
    const stepsOf = (text) =>
      text
        .trim()
        .split("\n")
        .map((line) => ({ ...JSON.parse(line), seconds: 0 }));
    const expected = stepsOf(readFileSync(path("trace.jsonl"), "utf8"));
    const close = (step) =>
      Object.fromEntries(Object.entries(step).map(([name, value]) => [name, expect.closeTo(value, 6)]));
    expect(expected[0].attempt).toBe(1);
    expect(stepsOf(await downloaded(page, "Trace"))).toEqual(expected.map(close));
  });
});

describe("a user's own file", () => {
  it("may be gzipped UTF-16, and its name stays text", async () => {
    const page = await open(TINY);
    await drop(
      page,
      "<img src=x>.cnf.gz",
      gzipSync(Buffer.from("\uFEFFp cnf 2 2\r\n1 2 0\r\n-1 0\r\n", "utf16le")),
    );
    await until(page, "#result", /^Satisfiable: all 2 /);
    expect(await page.textContent("#source-name")).toBe("<img src=x>.cnf.gz");
    expect(modelIn(await downloaded(page, "Answer"))).toEqual([-1, 2]);
  });

  it("may be of any kind and compression that the command takes", async () => {
    const page = await open(TINY);
    for (const [name, verdict] of [
      ["formula.cnf.xz", /^Satisfiable/],
      ["graph.col.bz2", /^Coloured with 3/],
      ["problem.xml.zst", /^Satisfiable.*constraints/],
      ["formula.cnf.lzma", /^Satisfiable.*clauses/],
    ]) {
      await drop(page, "upload", fixture(name));
      await until(page, "#result", verdict);
      const answer = await downloaded(page, "Answer");
      const checked = await cavity(["verify", join(ROOT, "test/fixtures", name)], { input: answer });
      expect(checked).toMatchObject({ code: 0, stdout: expect.stringMatching(/^the answer satisfies all/) });
    }
    await drop(
      page,
      "upload",
      Buffer.concat(["p cnf 3 3\n1 0\n", "2 0\n3 0\n"].map((part) => gzipSync(part))),
    );
    await until(page, "#result", /^Satisfiable: all 3 clauses/);
    await drop(page, "upload", "h 1 2 0\n5 -1 0\n3 -2 0\n");
    await until(page, "#result", /best possible assignment costs 3\./);
    await drop(page, "upload", "0 1\n1 2\n2 0\n");
    await until(page, "#result", /^Coloured/);
    await page.fill("[name=colors]", "2");
    await page.click("#run");
    await until(page, "#result", /^Proved not colourable with 2/);
    await page.fill("[name=colors]", "");
    await page.click("#run");
    await until(page, "#colors .problem", /number of colours/);
  });

  it("that allows two readings gets a button for each", async () => {
    const page = await open("?variables=1000");
    await drop(page, "friends.csv", "person,friend\nAnn Lee,<b>Bo</b>\n<b>Bo</b>,Cy\n");
    await until(page, "#source .problem", /may be a header, or an edge between names$/);
    await page.click("#readings button:has-text('a header')");
    await until(page, "#result", /^Coloured with 3 colours: all 2 edges/);
    await drop(page, "sparse.txt", "5000 9000\n9000 7000\n");
    await until(page, "#notices", /only 3 of the 9,000 vertices have an edge$/);
    await page.click("#readings button");
    await until(page, "main", /3 vertices, 2 edges/);
  });

  it("gets its fault named beside it, in words that name no flag", async () => {
    const page = await open("?rho=7&variables=1000");
    await until(page, "[name=rho] + .problem", "rho must be a number from 0 to 1, not 7");
    await page.fill("[name=rho]", "");
    await drop(page, "bad.cnf", "p cnf 1 1\n<b>x</b> 0\n");
    await until(page, "#source .problem", 'bad.cnf: line 2: "<b>x</b>" is not a literal');
    await drop(page, "cut.xz", fixture("formula.cnf.xz").subarray(0, -20));
    await until(page, "#source .problem", /xz data is damaged, cut short/);
    await page.click("#more summary");
    await page.fill("#pasted", "p cnf 1 2\n1 0");
    await page.click("#run");
    await until(page, "#source .problem", /may be cut short/);
    expect(await page.innerText("main")).not.toMatch(/--|"cavity /);
    await page.click("#anyway");
    await until(page, "#result", /^Satisfiable: 1 clause /);
  });
});

it("a recording of any length keeps a bounded and even choice of frames, with the ends of each phase", () => {
  const recording = new Recording();
  for (let step = 0; step < 20_000; step++)
    recording.add({ phase: step < 3 ? "propagate" : "decimate", seconds: step, sweeps: step });
  const seconds = recording.frames.map((frame) => frame.seconds);
  expect([seconds.length, seconds.slice(0, 3), seconds.at(-1)]).toEqual([MOST_FRAMES, [0, 2, 3], 19_999]);
  expect(Math.max(...seconds.slice(1).map((own, index) => own - seconds[index]))).toBeLessThan(300);
});
