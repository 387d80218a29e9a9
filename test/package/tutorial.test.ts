import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BIN, LINUX, ROOT, start, useFolder } from "../support/cli.js";

const { path } = useFolder();
const GUIDES = "tutorial solving coloring maxsat counting factors experiments decimation python gpu".split(
  " ",
);

/** In an output, "…" stands for any part of a line, or on a line of its own for any lines. */
function patternOf(output) {
  const lines = output.trimEnd().split("\n");
  const escaped = (line) => line.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("…", ".*");
  return new RegExp(`^${lines.map((line) => (line === "…" ? "(.*\\n)*" : `${escaped(line)}\\n`)).join("")}$`);
}

it.each(GUIDES)("docs/%s.md: each command prints the output that follows it", LINUX, async (page) => {
  const text = readFileSync(join(ROOT, `docs/${page}.md`), "utf8");
  const steps = [...text.matchAll(/^```sh\n([^`]*)```\n\n```text\n([^`]*)```/gm)];
  expect(steps.length).toBe(text.match(/^```text$/gm).length);
  mkdirSync(path(page));
  const env = { NODE: process.execPath, BIN, LC_ALL: "C" };
  for (const [, commands, output] of steps) {
    const { stdout } = await start("sh", ["-c", `cavity() { "$NODE" "$BIN" "$@"; }\n${commands}`], {
      cwd: path(page),
      env,
      input: "",
    }).done;
    expect(stdout).toMatch(patternOf(output));
  }
});
