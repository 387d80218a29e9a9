// Runs the demo's "Check this GPU", which validates and then solves on both engines, in Firefox. Build first.
// Usage: check-firefox.js PATH OF FIREFOX
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { launch } from "puppeteer-core";
import { preview } from "vite";
import { adapterEnvironment } from "./software-adapter.js";

const [executablePath] = process.argv.slice(2);
assert.ok(executablePath, 'usage: npm run check:firefox -- "$(command -v firefox)"');

const server = await preview({
  configFile: false,
  build: { outDir: fileURLToPath(new URL("../site", import.meta.url)) },
  preview: { host: "127.0.0.1", port: 0 },
});
const browser = await launch({
  browser: "firefox",
  executablePath,
  env: { ...process.env, ...adapterEnvironment() },
  protocolTimeout: 600_000,
  extraPrefsFirefox: {
    "dom.webgpu.enabled": true,
    "gfx.webgpu.ignore-blocklist": true,
    // With no names to look up, its own background requests go nowhere.
    "network.dns.disabled": true,
  },
});
try {
  const page = await browser.newPage();
  await page.goto(`${server.resolvedUrls.local[0]}#check`);
  await page.click("#check");
  await page.waitForFunction(`document.querySelector("#check").textContent !== "Stop"`, { timeout: 600_000 });
  console.log(`Firefox: ${await page.$eval("#check-status", ({ textContent }) => textContent)}`);
  const { validation, benchmark, errors } = JSON.parse(await page.$eval("#report", ({ value }) => value));
  assert.deepEqual([validation.passed, validation.failed, errors], [true, [], []]);
  assert.deepEqual(
    benchmark.timings.map(({ engine, status }) => `${engine}: ${status}`),
    ["gpu: sat", "cpu: sat"],
  );
  console.log(`Firefox: both engines solved ${benchmark.clauses} clauses`);
} finally {
  await Promise.all([browser.close(), server.close()]);
}
