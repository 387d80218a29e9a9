import { usableThreads } from "#platform";
import { CavityError } from "../../base/errors.js";
import { grouped } from "../../base/grouped.js";
import { makeFolder } from "../../formats/files/output-file.js";
import { GRAPH_FILE_OPTIONS } from "../../formats/graph/options.js";
import { checkLeniency } from "../../formats/leniency.js";
import { isMessageOption } from "../../inference/exact/exact.js";
import { jobsThatFit } from "../address-space.js";
import { filesOf, withOutputs } from "../batch/files.js";
import type { Line } from "../batch/line.js";
import { onGpu, onThreads } from "../batch/runners.js";
import { optionsOf, taskOf } from "../batch/tasks.js";
import type { BatchTask } from "../batch/tasks.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import type { Invocation } from "../invocation.js";
import { print, printable } from "../terminal.js";

/** The flags that only some tasks follow. */
const PARTICULAR = [
  ...([
    "outputFolder",
    "colors",
    "batchStrategy",
    "best",
    "noModel",
    "algorithm",
    "rho",
    "sigma",
    "exact",
  ] as const),
  ...(["inferMethod", "edges", "damping", "tolerance", "sweeps"] as const),
  ...GRAPH_FILE_OPTIONS,
] as const;

function checkFlags(invocation: Invocation, task: BatchTask): void {
  const { flags, operands } = invocation;
  checkLeniency(flags);
  if (flags.colors === undefined) invocation.refuse(GRAPH_FILE_OPTIONS, "for graphs, which need --colors");
  const idle = PARTICULAR.filter((name) => !task.options.includes(name) && !task.flags.includes(name));
  invocation.refuse(
    idle,
    `not for the task ${flags.batchTask ?? "solve"}${flags.colors === undefined ? "" : " on graphs"}`,
  );
  if (flags.batchEngine === "gpu") invocation.refuse(["jobs"], "for the cpu engine");
  if (flags.exact && flags.colors === undefined) {
    invocation.refuse(
      flags.batchEngine === "gpu" ? ["batchEngine"] : PARTICULAR.filter(isMessageOption),
      "for messages, and --exact passes none",
    );
  }
  task.check(optionsOf(task, flags));
  if (operands.includes("-"))
    throw new CavityError("option", "batch takes files and folders, not standard input");
}

export const batchCommand: Command = {
  name: "batch",
  operands: "<path...>",
  summary:
    "solve, colour, count or get the marginals of many files and folders; one JSON line for each file as it ends",
  example: "cavity batch formulas/ --time 10 > answers.jsonl",
  options: ["batchTask", "fileTime", "jobs", "batchEngine", "seed", ...PARTICULAR, ...INPUT_OPTIONS, "quiet"],

  async run(invocation) {
    const {
      fileTime,
      outputFolder,
      batchEngine,
      jobs = Math.min(usableThreads(), jobsThatFit()),
    } = invocation.flags;
    const settings = { ...invocation.flags, time: fileTime };
    const task = taskOf(settings);
    checkFlags(invocation, task);
    if (outputFolder !== undefined) makeFolder(outputFolder);

    const counts = new Map([...task.statuses, "error"].map((status) => [status, 0]));
    const tally = (): string =>
      Array.from(counts, ([status, count]) => `${grouped(count)} ${status}`).join(", ");
    const [{ signal }, stop] = [invocation.stop, new AbortController()];
    signal?.addEventListener("abort", () => stop.abort());
    const onLine = async ({ status, text }: Line): Promise<void> => {
      counts.set(status, (counts.get(status) ?? 0) + 1);
      if (process.stdout.isTTY) invocation.status.clear();
      if (!(await print(`${text}\n`))) stop.abort();
      invocation.status.update(() => `c ${tally()}`);
    };
    const entries = withOutputs(filesOf(invocation.operands, task.companions), outputFolder);
    const batch = { task, settings, entries, signal: stop.signal, onLine };
    const traffic = await (batchEngine === "gpu" ? onGpu(batch) : onThreads(batch, jobs));

    if (!stop.signal.aborted && [...counts.values()].every((count) => count === 0))
      invocation.warn("there is no file to solve");
    if (traffic) invocation.note(printable(traffic));
    invocation.note(`${tally()} in ${invocation.seconds.toFixed(1)} s`);
    if (signal?.aborted) throw new CavityError("stopped", "interrupted");
    return counts.get("error") === 0 ? 0 : 1;
  },
};
