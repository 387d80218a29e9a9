import { chromium } from "playwright-core";
import { preview } from "vite";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { browserOptions } from "../../scripts/software-adapter.js";

/** Serves a built site from a sub-path, and opens it in Chromium. Any console error or outside request fails the test. */
export function useSite(folder, headers = {}) {
  let server, browser;
  const [pages, faults] = [[], []];
  beforeAll(async () => {
    server = await preview({
      configFile: false,
      base: "/some/where/",
      build: { outDir: folder },
      preview: { host: "127.0.0.1", port: 0, headers },
    });
    browser = await chromium.launch(browserOptions());
  });
  afterEach(async () => {
    await Promise.all(pages.splice(0).map((page) => page.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  /** `inWorker` is code to run in the page's worker before its own. */
  return async function open(address = "", inWorker = "") {
    const [home] = server.resolvedUrls.local;
    const page = await browser.newPage();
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
    await page.goto(home + address);
    return page;
  };
}
