import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { serveSite } from "../../scripts/serve-site.js";
import { browserOptions } from "../../scripts/software-adapter.js";

export const until = (page, selector, pattern) => page.locator(selector, { hasText: pattern }).waitFor();

export async function downloaded(page, label) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.click(`#downloads >> text=${label}`),
  ]);
  return readFileSync(await download.path(), "utf8");
}

export async function drop(page, name, bytes) {
  await page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, [...Buffer.from(bytes)]],
  );
}

/** Serves the built demo, and opens it in Chromium. Any console error or outside request fails the test. */
export function useSite() {
  let server, browser;
  const [pages, faults] = [[], []];
  beforeAll(async () => {
    server = await serveSite();
    browser = await chromium.launch(browserOptions());
  });
  afterEach(async () => {
    await Promise.all(pages.splice(0).map((page) => page.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  /** `inWorker` is code to run in the page's workers before their own. The rest are Playwright's settings. */
  return async function open(address = "", { inWorker = "", ...settings } = {}) {
    const { home } = server;
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...settings });
    pages.push(page);
    page.setDefaultTimeout(100_000);
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "request",
      (request) =>
        /^(blob|data):/.test(request.url()) || request.url().startsWith(home) || faults.push(request.url()),
    );
    if (inWorker) {
      await page.route("**/worker-*.js", async (route) => {
        const response = await route.fetch();
        await route.fulfill({ response, body: `${inWorker};\n${await response.text()}` });
      });
    }
    // Requests through a service worker cannot be changed.
    if (inWorker) await page.addInitScript("delete Navigator.prototype.serviceWorker");
    await page.goto(home + address);
    await page.locator("#pages:not([inert])").waitFor();
    return page;
  };
}

/** Code for `inWorker`. */
export const NO_WEBGPU = "delete WorkerNavigator.prototype.gpu";
export const REFUSES_DEVICE = `GPUAdapter.prototype.requestDevice = () => Promise.reject(new Error("not today"))`;
