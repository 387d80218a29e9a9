import { expect, it } from "vitest";
import { drop, until, useSite } from "../support/browser.js";

const open = useSite();
const SMALL = "?variables=1000&race=off";
const solved = (page, clauses) => until(page, "#result", new RegExp(`^Satisfiable: all ${clauses} `));

it("Back and Forward bring the run that the address names", async () => {
  const page = await open(`${SMALL}&alpha=3.7`);
  await page.click("nav >> text=Learn");
  await page.click("nav >> text=Solve");
  await page.fill("#density", "4");
  await solved(page, "4,000");
  await page.goBack();
  await page.goBack();
  await solved(page, "3,700");
  expect(await page.inputValue("#density")).toBe("3.7");

  await page.fill("#density", "3.8");
  await solved(page, "3,800");
  await page.goBack();
  await solved(page, "3,700");
  await page.goForward();
  await solved(page, "3,800");
});

it("Back returns to an earlier example, and then to the page before", async () => {
  const page = await open("#check");
  await page.click("nav >> text=Learn");
  for (const example of ["tree", "clusters"]) await page.selectOption("#examples", example);
  await page.goBack();
  await until(page, "#count", "10 solutions");
  await page.goBack();
  await page.locator("#check:visible").waitFor();
});

it("Back returns to a file, and a reload says that it is gone", async () => {
  const page = await open(`${SMALL}&alpha=3.7`);
  await drop(page, "two.cnf", "p cnf 2 2\n1 0\n2 0\n");
  await solved(page, "2");
  await page.click("#forget");
  await solved(page, "3,700");
  await page.goBack();
  await solved(page, "2");
  await page.reload();
  await until(page, "#notices", /no longer has/);
  expect(page.url()).not.toContain("file=");
});

it("Solve takes the pasted formula that is in view", async () => {
  const page = await open(`${SMALL}&alpha=3.7`);
  await page.click("#more summary");
  await page.fill("#pasted", "p cnf 2 2\n1 0\n2 0\n");
  await page.click("#apply");
  await solved(page, "2");
  expect(await page.evaluate("document.activeElement.id")).toBe("run");
  await page.click("#forget");
  await solved(page, "3,700");
  await page.click("#more summary");
  await page.click("#run");
  await solved(page, "2");
});

it("arrow keys on the slider make one run, and another k keeps a typed N", async () => {
  const page = await open(`${SMALL}&alpha=3.7`);
  await page.evaluate(() => {
    const slider = document.querySelector("#density");
    for (let press = 0; press < 3; press++) {
      slider.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
      slider.stepUp();
      for (const type of ["input", "change"]) slider.dispatchEvent(new Event(type));
    }
  });
  await solved(page, "3,730");
  await page.goBack();
  await solved(page, "3,700");
  await page.selectOption("#k", "4");
  await solved(page, "9,500");
});
