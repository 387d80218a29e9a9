// What the pictures cost a solve in the demo, in Chromium. Build first.
import { chromium } from "playwright-core";
import { serveSite } from "../scripts/serve-site.js";
import { browserOptions } from "../scripts/software-adapter.js";
import { machine, median, printTable } from "./measure.js";

const PAIRS = 31;

const server = await serveSite();
const browser = await chromium.launch(browserOptions());
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });

async function secondsOf(variables, pictures) {
  await page.goto(`${server.home}?variables=${variables}&pictures=${pictures}&race=off&engine=cpu`);
  await page.locator("#downloads button").first().waitFor();
  return Number(/in ([\d.]+)/.exec(await page.textContent("#result"))[1]);
}

const rows = [];
for (const variables of [25_000, 75_000, 250_000]) {
  const pairs = [];
  for (let pair = 0; pair < PAIRS; pair++) {
    const seconds = {};
    for (const pictures of pair % 2 ? ["on", "off"] : ["off", "on"])
      seconds[pictures] = await secondsOf(variables, pictures);
    pairs.push([seconds.on, seconds.off]);
  }
  const figures = [pairs.map(([on]) => on), pairs.map(([, off]) => off), pairs.map(([on, off]) => on / off)];
  rows.push([variables, ...figures.map((own) => median(own).toFixed(2))]);
}
await Promise.all([browser.close(), server.close()]);
console.log(`Machine: ${machine()}\nMedians of ${PAIRS} pairs\n`);
printTable(["variables", "seconds with pictures", "without", "ratio"], rows);
