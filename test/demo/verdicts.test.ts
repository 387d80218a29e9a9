import { describe, expect, it } from "vitest";
import { formatGraph, randomGraph } from "../../src/coloring.js";
import { formatCnf, randomKSat } from "../../src/index.js";
import { downloaded, drop, until, useSite } from "../support/browser.js";
import { cavity, useFolder } from "../support/cli.js";

const open = useSite();
const { file } = useFolder();
const textOf = (chunks) => Buffer.concat([...chunks].map((chunk) => Buffer.from(chunk)));
const countIn = (text, pattern) => Number(pattern.exec(text)[1].replaceAll(",", ""));

/** The number of different pictures that a finished run has in a phase. */
async function picturesIn(page, phase) {
  return page.evaluate((name) => {
    const [scrub, seen] = [document.querySelector("#scrub"), new Set()];
    for (let step = 0; step <= Number(scrub.max); step++) {
      scrub.value = step;
      scrub.dispatchEvent(new Event("input"));
      if (document.querySelector("#phase").textContent.startsWith(name))
        seen.add(document.querySelector("#pixels").toDataURL());
    }
    return seen.size;
  }, phase);
}

describe("MAX-SAT", () => {
  it("that runs out of time says so, and the verdict is no worse than the race", async () => {
    // With this clock, MAX-SAT's time is over before its first decimation.
    const inWorker = "{ const now = performance.now.bind(performance); performance.now = () => 30 * now(); }";
    const page = await open("?k=4&alpha=10.5&variables=20000&engine=cpu", { inWorker });
    await until(page, "#result", /cut short by its time limit/);
    await until(page, "#race", /still violated/);
    const [verdict, race] = [await page.textContent("#result"), await page.textContent("#race")];
    expect(countIn(verdict, /violates ([\d,]+)/)).toBeLessThanOrEqual(countIn(race, /violated ([\d,]+)/));
  });

  it("has pictures while it runs, and gives its best on Stop", async () => {
    const page = await open("?variables=30000&alpha=4.5&race=off");
    await page.locator("#phases .optimise").waitFor();
    await page.evaluate(() => document.querySelector("#stop").click());
    await until(page, "#result", /best assignment found violates .* cut short/);
    expect(await picturesIn(page, "MAX-SAT")).toBeGreaterThan(1);
  });
});

it("a model is saved as a model of SAT, whichever method found it", async () => {
  const page = await open("?variables=500&seed=10&race=off");
  await until(page, "#result", /^Satisfiable/);
  const formula = file("formula.cnf", await downloaded(page, "Formula"));
  const input = await downloaded(page, "Answer");
  expect([
    input.startsWith("s SATISFIABLE\nv "),
    (await cavity(["verify", formula], { input })).code,
  ]).toEqual([true, 0]);
});

it("a file without a solution gives its best assignment on Stop", async () => {
  const page = await open("?variables=50&race=off");
  await drop(page, "over.cnf", textOf(formatCnf(randomKSat({ variables: 2000, alpha: 4.5 }))));
  await page.locator("#phases .walk").first().waitFor();
  await page.click("#stop");
  await until(page, "#result", /^Stopped.* violates \d+ of 9,000 clauses/);
});

it("BP-guided decimation fails on a formula that surveys solve", async () => {
  const page = await open("?alpha=4.1&race=off");
  await page.click("#decimations >> text=Surveys");
  await until(page, "#result", /^Satisfiable: all 12,300/);
  expect((await downloaded(page, "Trace")).split("\n").length).toBeGreaterThan(100);
  await page.click("#decimations >> text=Beliefs");
  await until(page, "#result", /^BP-guided decimation ran into a contradiction after fixing [\d,]+ of 3,000/);
  expect(await picturesIn(page, "Decimation")).toBeGreaterThan(10);
});

it("a colouring has pictures while it runs, and none if they are off", async () => {
  const graph = textOf(formatGraph(randomGraph({ vertices: 20_000, degree: 4.4 })));
  const page = await open("?variables=50&race=off");
  await drop(page, "graph.col", graph);
  await until(page, "#result", /^Coloured/);
  expect(await picturesIn(page, "Messages")).toBeGreaterThan(3);

  const plain = await open("?variables=5000&alpha=4&race=off&pictures=off");
  await until(plain, "#result", /^Satisfiable/);
  await plain.fill("#scrub", await plain.getAttribute("#scrub", "max"));
  expect([await plain.innerText("#no-picture"), await plain.innerText("#story")]).toEqual([
    "Pictures are off.",
    "Every clause holds.",
  ]);
});

it("names what to do about a file that is no problem, and a setting that does not apply", async () => {
  const page = await open("?variables=50&race=off&strategy=sid");
  await drop(page, "cat.png", Buffer.from("89504e470d0a1a0a0000000d4948445200000001", "hex"));
  await until(page, "#source .problem", /not a problem file.*CNF/);
  await drop(
    page,
    "p.xml",
    '<instance format="XCSP3" type="CSP"><variables><var id="x">0 1</var></variables><constraints/></instance>',
  );
  await until(page, "#strategy + .problem", /reset Strategy/);
});
