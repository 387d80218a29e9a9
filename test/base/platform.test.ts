// Systems that are not to be had here, each as a stand-in for the one thing that it does differently.
import { cpSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import * as browser from "../../src/base/platform/browser.js";
import { hasOnlyIntelGraphics, mayWork } from "../../src/base/platform/node-drivers.js";
import { deviceWait } from "../../src/base/platform/node-gpu.js";
import { acquireGpu, listAdapters } from "../../src/engine/gpu/device.js";
import { LINUX, ROOT, start, useFolder } from "../support/cli.js";

const LIMITS = { maxBufferSize: 2 ** 28, maxStorageBufferBindingSize: 2 ** 27 };

function adapterWith(info) {
  const device = { limits: LIMITS, destroy: () => undefined };
  return { info, limits: LIMITS, features: new Set(), requestDevice: async () => device };
}

function offerAdapters(usual, fallback) {
  const gpu = {
    requestAdapter: async ({ forceFallbackAdapter }) => (forceFallbackAdapter ? fallback : usual),
  };
  vi.stubGlobal("navigator", { gpu });
}

function runOn(platform) {
  vi.stubGlobal("process", Object.create(process, { platform: { value: platform } }));
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  vi.useRealTimers();
});

describe("Firefox", () => {
  it("has adapters without names, and the hardware one still comes first", async () => {
    const nameless = { vendor: "", architecture: "", device: "", description: "" };
    offerAdapters(adapterWith(nameless), adapterWith({ ...nameless, isFallbackAdapter: true }));
    expect((await listAdapters()).map(({ software }) => software)).toEqual([false, true]);
  });

  it.each([
    ["Gecko/20100101 Firefox/153.0", true],
    ["Chrome/147.0.0.0 Safari/537.36", false],
  ])("ends a wait only at a submission, so a wait in %s submits: %s", async (userAgent, submits) => {
    vi.useFakeTimers();
    vi.stubGlobal("navigator", { userAgent });
    const queue = { submit: vi.fn() };
    let finish;
    const waiting = browser.deviceWait(new Promise((resolve) => (finish = resolve)), queue);
    await vi.advanceTimersByTimeAsync(10);
    expect(queue.submit.mock.calls.length > 0).toBe(submits);
    finish("done");
    expect([await waiting, vi.getTimerCount()]).toEqual(["done", 0]);
  });
});

describe("Windows", () => {
  it.each([
    ["microsoft-basic-render-driver", "software"],
    ["Microsoft Basic Render Driver", "software"],
    ["nvidia-geforce-rtx-4070", "hardware"],
  ])("does not flag its fallback, and %s is taken for %s", async (device, kind) => {
    offerAdapters(adapterWith({ device, isFallbackAdapter: false }));
    expect(await acquireGpu()).toMatchObject({ software: kind === "software", shape: kind });
  });

  it.each([
    ["win32", 100, false],
    ["win32", 600, true],
    ["linux", 2, false],
    ["linux", 30, true],
  ])("has a coarse timer, so on %s a wait of %i ms naps: %s", async (platform, milliseconds, naps) => {
    runOn(platform);
    const nap = vi.spyOn(Atomics, "wait");
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    const waiting = deviceWait(new Promise((resolve) => setImmediate(() => setImmediate(resolve))));
    clock.mockReturnValue(milliseconds);
    await waiting;
    expect(nap.mock.calls.length > 0).toBe(naps);
  });
});

it.each([
  ["a virtual machine", ["/sys/module/virtio_gpu"], [], ["lvp", "virtio"]],
  ["a machine without a GPU", [], [], ["lvp"]],
  ["a Radeon", ["/sys/module/amdgpu"], ["radeon"], ["lvp", "radeon"]],
])(
  "of Mesa's drivers on %s, only those that can work are worth loading Dawn for",
  (_system, paths, hardware, any) => {
    const mesa = ["intel", "intel_hasvk", "lvp", "nouveau", "radeon", "virtio"];
    const worth = (kind) =>
      mesa.filter((name) => mayWork(`/icd.d/${name}_icd.json`, kind, (path) => paths.includes(path)));
    expect([worth("hardware"), worth("any")]).toEqual([hardware, any]);
  },
);

describe("on Linux, Dawn is not loaded to look for a discrete GPU", LINUX, () => {
  const { path } = useFolder();

  it.each([
    ["an Intel laptop", ["0000:00:02.0"], true],
    ["an Intel laptop with a card", ["0000:00:02.0", "0000:01:00.0"], false],
    ["a system that shows no GPU's address", [], false],
  ])("on %s, if that can be told", (system, addresses, spared) => {
    addresses.forEach((address, index) => {
      const [device, node] = [`sys/devices/${address}`, `sys/class/drm/renderD${128 + index}`].map((folder) =>
        path(`${system}/${folder}`),
      );
      for (const folder of [device, node]) mkdirSync(folder, { recursive: true });
      symlinkSync(device, join(node, "device"));
    });
    expect(hasOnlyIntelGraphics(path(system))).toBe(spared);
  });
});

describe("where Dawn does not load", () => {
  const { path, file } = useFolder();

  /** What opening WebGPU gives in a copy of the build whose package `webgpu` is missing, or fails with `cause`. */
  async function opening({ platform = "linux", cause, prelude = "" }) {
    rmSync(path("node_modules"), { recursive: true, force: true });
    cpSync(join(ROOT, "dist/base"), path("base"), { recursive: true });
    file("package.json", '{ "type": "module" }');
    if (cause) {
      mkdirSync(path("node_modules/webgpu"), { recursive: true });
      file("node_modules/webgpu/index.js", `throw new Error(${JSON.stringify(cause)})`);
    }
    const script = `import { openGpu } from "./base/platform/node-gpu.js";
      Object.defineProperty(process, "platform", { value: "${platform}" });
      ${prelude};
      console.log(await openGpu().then(({ gpu }) => gpu, ({ code, message }) => code + ": " + message));`;
    return (await start(process.execPath, [file("open.js", script)]).done).stdout;
  }

  it.each([
    ["linux", "version `GLIBCXX_3.4.30' not found", "glibc 2.34"],
    ["darwin", "built for macOS 26.0 which is newer than running OS", "needs macOS 26"],
    ["win32", "The specified module could not be found.", "Visual C++ runtime"],
  ])("on %s the error gives the cause, what Dawn needs, and the way out", async (platform, cause, needs) => {
    const message = await opening({ platform, cause });
    for (const part of ["device: ", cause, needs, "Deno"]) expect(message).toContain(part);
    expect(message).not.toContain("npm install");
  });

  it("only a missing package is to be installed", async () => {
    expect(await opening({})).toContain('run "npm install webgpu"');
  });

  it("the runtime's own WebGPU serves", async () => {
    const prelude = `Object.defineProperty(globalThis, "navigator", { value: { gpu: "its own" } })`;
    expect(await opening({ cause: "no Dawn", prelude })).toBe("its own\n");
  });
});
