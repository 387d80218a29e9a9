// Goes through the demo as a user would, ending with "Check this GPU", which validates and solves on both engines.
// Build first. Usage: check-browser.js [PATH OF FIREFOX]; without one it takes Chromium.
// The page drives itself, by browser-tour.js: under WebDriver, Firefox 153 can deadlock when a worker starts a worker.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { chromium } from "playwright-core";
import { serveSite } from "./serve-site.js";
import { adapterEnvironment, browserOptions } from "./software-adapter.js";

const TIMEOUT_MS = 600_000;
const MOST_LOG_CHARACTERS = 2000;
const FIREFOX_PREFERENCES = {
  "dom.webgpu.enabled": true,
  "gfx.webgpu.ignore-blocklist": true,
  // Without a proxy or name lookups, Firefox's own background requests go nowhere.
  "network.proxy.type": 0,
  "network.dns.disabled": true,
};

const [firefox] = process.argv.slice(2);
const read = (path) => readFileSync(new URL(path, import.meta.url));
const page = String(read("../site/index.html"));
const tour = new EventEmitter();

async function serveTour(request, response, next) {
  if (request.url === "/tour/news") {
    tour.emit("news", await json(request));
    response.end();
  } else if (request.url === "/tour/graph.col.xz") {
    response.end(read("../test/fixtures/graph.col.xz"));
  } else if (/\/(\?|$)/.test(request.url)) {
    response.setHeader("Content-Type", "text/html");
    response.end(page.replace("</title>", () => `</title><script>{${read("browser-tour.js")}}</script>`));
  } else next();
}

/** Opens a browser, and returns a function that closes it. `openFirefox` does the same. */
async function openChromium(url) {
  const browser = await chromium.launch(browserOptions());
  await (await browser.newPage()).goto(url, { waitUntil: "commit" });
  return () => browser.close();
}

function openFirefox(url) {
  const profile = mkdtempSync(join(tmpdir(), "cavity-firefox-"));
  const lines = Object.entries(FIREFOX_PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});`);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  const browser = spawn(firefox, ["--headless", "--no-remote", "--profile", profile, url], {
    // As root, Firefox refuses a home that another user owns, such as that of a CI container.
    env: { ...process.env, ...adapterEnvironment(), HOME: profile },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  browser.stderr.on("data", (text) => (log = (log + text).slice(-MOST_LOG_CHARACTERS)));
  const ended = once(browser, "close")
    .then(([code, signal]) => `Firefox ended with ${code ?? signal}\n${log}`, String)
    .then((fault) => tour.emit("news", { fault }));
  return async () => {
    browser.kill();
    await ended;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
}

function checkReport({ validation, timings, errors }, passes) {
  assert.deepEqual([validation.passed, validation.failed, errors], [true, [], []]);
  assert.ok(
    timings.length > 0 && timings.every(({ cpu, gpu }) => cpu.solved && gpu?.nsPerEdge > 0),
    "an engine was not timed",
  );
  assert.match(passes, /in software.*messages of the clauses/);
  console.log(`${validation.checks} checks`);
}

const news = on(tour, "news", { signal: AbortSignal.timeout(TIMEOUT_MS) });
const server = await serveSite(serveTour);
const closeBrowser = await (firefox ? openFirefox : openChromium)(`${server.home}?engine=cpu`);
try {
  for await (const [{ seen, fault, report, passes }] of news) {
    assert.ifError(fault);
    if (report) {
      checkReport(report, passes);
      break;
    }
    console.log(`${firefox ? "Firefox" : "Chromium"}: ${seen}`);
  }
} finally {
  await closeBrowser();
  await server.close();
}
