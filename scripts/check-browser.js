// Goes through the demo as a user would, ending with "Check this GPU", which validates and solves on both engines.
// Build first. Usage: check-browser.js [PATH OF FIREFOX]; without one it takes Chromium.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { launch } from "puppeteer-core";
import { serveSite } from "./serve-site.js";
import { adapterEnvironment, browserOptions } from "./software-adapter.js";

const TIMEOUT_MS = 600_000;
const [firefox] = process.argv.slice(2);
const chromium = () => ({ ...browserOptions(), args: [...browserOptions().args, "--no-sandbox"] });
const settings = firefox
  ? {
      browser: "firefox",
      executablePath: firefox,
      env: { ...process.env, ...adapterEnvironment() },
      extraPrefsFirefox: {
        "dom.webgpu.enabled": true,
        "gfx.webgpu.ignore-blocklist": true,
        // With no names to look up, its own background requests go nowhere.
        "network.dns.disabled": true,
      },
    }
  : chromium();

const server = await serveSite();
const browser = await launch({ ...settings, protocolTimeout: TIMEOUT_MS });
try {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));

  /** Waits through a reload too, and prints what the element then says. */
  async function until(id, pattern) {
    let text;
    for (const deadline = Date.now() + TIMEOUT_MS; Date.now() < deadline;) {
      text = await page.$eval(`#${id}`, ({ textContent }) => textContent).catch(() => "");
      assert.doesNotMatch(text, /^(Failed|Not solved)|FAILED/);
      if (pattern.test(text)) return console.log(`${firefox ? "Firefox" : "Chromium"}: ${text}`);
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
    assert.fail(`#${id} never matched ${pattern}, and ended with "${text}"`);
  }

  await page.goto(`${server.home}?engine=cpu`);
  await until("result", /^Satisfiable/);
  await until("race", /^Local search alone/);
  assert.ok(await page.evaluate("crossOriginIsolated"), "the service worker has not allowed threads");
  await page.click("#back");
  await page.select("[name=race]", "off");
  await page.click("#run");
  await until("facts", /cpu engine/);
  await (
    await page.$("#file")
  ).uploadFile(fileURLToPath(new URL("../test/fixtures/graph.col.xz", import.meta.url)));
  await until("result", /^Coloured/);

  await page.click('nav [href="#learn"]');
  await page.click("#algorithms label:last-child");
  await page.select("#examples", "clusters");
  await page.click("#decimate");
  await until("count", /^4 solutions in 2 clusters left/);

  await page.click('nav [href="#check"]');
  await page.click("#check");
  await until("check-status", /checks passed|could be made/);
  const { validation, benchmark, errors } = JSON.parse(await page.$eval("#report", ({ value }) => value));
  assert.deepEqual([validation.passed, validation.failed, errors, faults], [true, [], [], []]);
  assert.deepEqual(
    benchmark.timings.map(({ engine, status }) => `${engine}: ${status}`),
    ["gpu: sat", "cpu: sat"],
  );
  if (!firefox) await until("passes", /in software.*clauses: sweep/);
} finally {
  await Promise.all([browser.close(), server.close()]);
}
