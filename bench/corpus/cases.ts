// Runs cavity on files whose answers are known, and judges what it gives.
import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { shortestTour } from "../../dist/colony.js";
import { endingOf } from "../../dist/formats/file-ending.js";
import { formatCnf } from "../../dist/index.js";
import { readCnfFile } from "../../dist/node.js";
import { CAVITY, outcomeOf, runProcess } from "../measure.js";

export interface Case {
  readonly file: string;
  readonly expected: string;
}

export interface Settings {
  readonly time: number;
  readonly flags: readonly string[];
  /** Whether the expected answers are the least costs of MAX-SAT. */
  readonly optima: boolean;
  readonly peer?: { readonly command: string[] };
  /** A folder for temporary files. */
  readonly scratch: string;
}

export interface Result {
  readonly answer: string;
  readonly seconds: number;
  /** "open" is a file that neither cavity nor the list has an answer for. */
  readonly verdict: "ok" | "WRONG" | "unsolved" | "open";
  readonly peerSeconds?: number;
}

const ANSWERS: Partial<Record<number, string>> = { 10: "SAT", 20: "UNSAT", 1: "error" };
/** A process is killed this long after its time limit. */
const SECONDS_OF_GRACE = 5;
/** A tour counts if it is at most this many times as long as the shortest. */
const TOUR_SLACK = 1.01;

async function cavity(
  file: string,
  { time, flags }: Settings,
  ...args: string[]
): Promise<{ answer: string; seconds: number; text: string }> {
  const command = [...CAVITY, ...args, "{}", "--time", String(time), ...flags];
  const { code, seconds, text } = await runProcess(command, file, time + SECONDS_OF_GRACE);
  return { seconds, text, answer: ANSWERS[code as number] ?? "unknown" };
}

function judge(answer: string, expected: string): Result["verdict"] {
  if (answer === "error") return expected === "ambiguous" ? "ok" : "WRONG";
  if (answer === "unknown") return ["SAT", "UNSAT"].includes(expected) ? "unsolved" : "open";
  return answer === expected || expected === "unknown" ? "ok" : "WRONG";
}

async function runFormula({ file, expected }: Case, settings: Settings): Promise<Result> {
  const { answer, seconds, text } = await cavity(file, settings, "solve");
  if (answer === "error") return { answer, seconds, verdict: judge(answer, expected) };
  const formula = await readCnfFile(file);
  const verdict = outcomeOf(text, formula) === "wrong" ? "WRONG" : judge(answer, expected);
  if (!settings.peer) return { answer, seconds, verdict };
  // Peers refuse some of SATLIB's files as they are.
  const plain = join(settings.scratch, "plain.cnf");
  await writeFile(plain, formatCnf(formula));
  const run = await runProcess(settings.peer.command, plain, settings.time);
  return {
    answer,
    seconds,
    verdict,
    peerSeconds: run.code === 10 || run.code === 20 ? run.seconds : undefined,
  };
}

async function runMaxSat({ file, expected }: Case, settings: Settings): Promise<Result> {
  const { answer, seconds, text } = await cavity(file, settings, "maxsat");
  if (answer === "error" || answer === "UNSAT") return { answer, seconds, verdict: "WRONG" };
  const cost = Number(text.match(/(?<=^o ).*/gm)?.at(-1) ?? Infinity);
  const isWrong = cost < Number(expected) || (cost > Number(expected) && /^s OPTIMUM/m.test(text));
  return {
    answer: String(cost),
    seconds,
    verdict: isWrong ? "WRONG" : cost === Number(expected) ? "ok" : "unsolved",
  };
}

async function runGraph({ file, expected }: Case, settings: Settings): Promise<Result> {
  const isCount = /^\d+$/.test(expected);
  if (!isCount && !settings.flags.includes("--colors"))
    throw new Error(`${file} needs --colors among the flags`);
  const { answer, seconds } = await cavity(
    file,
    settings,
    "color",
    ...(isCount ? ["--colors", expected] : []),
  );
  const verdict = judge(answer, isCount ? "SAT" : expected);
  if (!settings.peer || !isCount) return { answer, seconds, verdict };
  const command = settings.peer.command.map((word) => word.replaceAll("{q}", expected));
  const run = await runProcess(command, file, settings.time);
  return { answer, seconds, verdict, peerSeconds: run.code === 0 ? run.seconds : undefined };
}

async function runTables({ file, expected }: Case, settings: Settings): Promise<Result> {
  const { answer, seconds } = await cavity(file, settings, "csp");
  return { answer, seconds, verdict: judge(answer, expected) };
}

async function runTour({ file, expected }: Case): Promise<Result> {
  const text = readFileSync(file, "latin1");
  if (!text.includes("EUC_2D")) return { answer: "not EUC_2D", seconds: 0, verdict: "open" };
  const points = Array.from(text.matchAll(/^\s*\d+\s+(\S+)\s+(\S+)\s*$/gm), (match) =>
    match.slice(1).map(Number),
  );
  const start = performance.now();
  const { length } = await shortestTour(
    points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)))),
  );
  const verdict =
    length < Number(expected) ? "WRONG" : length <= TOUR_SLACK * Number(expected) ? "ok" : "unsolved";
  return { answer: String(length), seconds: (performance.now() - start) / 1000, verdict };
}

const BY_ENDING: Partial<Record<string, typeof runFormula>> = {
  cnf: runFormula,
  wcnf: runMaxSat,
  col: runGraph,
  xml: runTables,
  tsp: runTour,
};

/** A process for each file, one after another. */
export async function runEach(cases: readonly Case[], settings: Settings): Promise<Result[]> {
  const results = [];
  for (const one of cases) {
    const run = settings.optima ? runMaxSat : BY_ENDING[endingOf(one.file)];
    if (!run) throw new Error(`the ending of ${one.file} names no kind of problem`);
    results.push(await run(one, settings));
  }
  return results;
}

/** One `cavity batch` for all files, which gives each file one core. */
export async function runBatch(cases: readonly Case[], { time, flags }: Settings): Promise<Result[]> {
  if (cases.some(({ expected }) => /^\d/.test(expected)))
    throw new Error("--batch takes only the answers SAT, UNSAT and unknown");
  const command = [
    ...CAVITY,
    "batch",
    "--no-model",
    "--time",
    String(time),
    ...flags,
    "--",
    ...cases.map(({ file }) => file),
  ];
  const { text } = await runProcess(command, "{}", Math.ceil(cases.length * (time + SECONDS_OF_GRACE)));
  const lines = (text.match(/.+/g) ?? []).map(
    (line) => JSON.parse(line) as { file: string; status?: string; stats?: { seconds: { total: number } } },
  );
  const byFile = new Map(lines.map((line) => [line.file, line]));
  return cases.map(({ file, expected }) => {
    const { status = "error", stats } = byFile.get(file) ?? {};
    const answer = status.endsWith("sat") ? status.toUpperCase() : status;
    return { answer, seconds: stats?.seconds.total ?? 0, verdict: judge(answer, expected) };
  });
}
