import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { Pace } from "../../src/base/pace.js";
import { FileLock } from "../../src/cli/file-lock.js";
import { cavity, startCavity, useFolder } from "../support/cli.js";

const { file, path } = useFolder();
const QUICK = { beat: 2, look: 10, stale: 100 };

async function locked(name, timing = QUICK, warn = () => undefined) {
  const lock = new FileLock(path(name), timing);
  await lock.acquire(new Pace(), warn);
  onTestFinished(() => lock.release());
  return lock;
}

it("a lock that beats is refused, also through a link, until it is released", async () => {
  symlinkSync(file("held", ""), path("link"));
  const first = await locked("held");
  await expect(locked("link")).rejects.toThrow(`is being written by process ${process.pid} on `);
  first.release();
  expect(existsSync(path(".held.lock"))).toBe(false);
  (await locked("link")).assertHeld();
  expect(existsSync(path(".held.lock"))).toBe(true);
});

it.each([
  ["of another machine", JSON.stringify({ token: "t", host: "elsewhere", system: "", pid: 1 })],
  ["that was cut short", '{"tok'],
  ["that is empty", ""],
])("a still lock %s is taken over after a warning", async (_name, text) => {
  file("left", "");
  file(".left.lock", text);
  const warn = vi.fn();
  await locked("left", QUICK, warn);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("no sign of life"));
  expect(JSON.parse(readFileSync(path(".left.lock"), "utf8")).pid).toBe(process.pid);
});

it("a suspended holder finds that it has lost its lock, and leaves the new lock alone", async () => {
  file("taken", "");
  const suspended = await locked("taken", { ...QUICK, beat: 1e6 });
  const second = await locked("taken");
  expect(() => suspended.assertHeld()).toThrow("taken over");
  suspended.release();
  expect(() => second.assertHeld()).not.toThrow();
});

it("a file that can have no lock beside it is written with a warning", async () => {
  const longest = "n".repeat(255);
  file(longest, "");
  const warn = vi.fn();
  (await locked(longest, QUICK, warn)).assertHeld();
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("cannot be locked"));
});

const scanInto = (name, samples) =>
  `scan --sizes 100 --densities 3 --complexity-only --samples ${samples} -o`.split(" ").concat(path(name));

async function runningScan(name) {
  const scan = startCavity(scanInto(name, 1e6));
  onTestFinished(() => void scan.child.kill("SIGKILL"));
  await vi.waitUntil(() => existsSync(path(name)) && readFileSync(path(name)).length > 0, 60_000);
  return scan;
}

it("a second scan on one file is refused, and resumes once the first has been killed", async () => {
  const first = await runningScan("scan.jsonl");
  const second = await cavity(scanInto("scan.jsonl", 1e6));
  expect([second.code, second.stderr]).toEqual([1, expect.stringContaining(`process ${first.child.pid}`)]);
  first.child.kill("SIGKILL");
  await first.done;
  const resumed = await cavity(scanInto("scan.jsonl", 1));
  expect([resumed.code, resumed.stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  expect(existsSync(path(".scan.jsonl.lock"))).toBe(false);
  expect((await cavity(["report", path("scan.jsonl")])).stdout).toContain(" 0 duplicates");
});

it("a scan whose lock has been replaced stops writing", async () => {
  const scan = await runningScan("lost.jsonl");
  rmSync(path(".lost.jsonl.lock"));
  writeFileSync(path(".lost.jsonl.lock"), "{}");
  expect(await scan.done).toMatchObject({ code: 1, stderr: expect.stringContaining("taken over") });
});
