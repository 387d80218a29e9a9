import { CavityError, devices, randomKSat, readCnf, solve } from "cavity-sat";
import type { Snapshot, SolveOptions, SolveResult } from "cavity-sat";
import { FIXED_FALSE, FIXED_TRUE, FREE_SHADES } from "./protocol.js";
import type { SolveJob, Tell } from "./protocol.js";

function shadesOf({ biases, values }: Snapshot): Uint8Array {
  const shades = new Uint8Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const fixed = values[index] === 1 ? FIXED_TRUE : FIXED_FALSE;
    shades[index] = values[index] === 0 ? Math.round(((biases[index] + 1) * (FREE_SHADES - 1)) / 2) : fixed;
  }
  return shades;
}

/** The page is here to show the GPU, so its "auto" takes a hardware one for a formula of any size. */
async function chooseEngine(
  wanted: SolveOptions["engine"],
  notice: (text: string) => void,
): Promise<SolveOptions["engine"]> {
  if (wanted === "cpu" || wanted === "reference") return wanted;
  const adapter = (await devices()).at(0);
  if (!adapter) notice("This browser offers no WebGPU, so the CPU engine is used.");
  else if (wanted === "gpu" || !adapter.software) return "gpu";
  else notice("This browser's WebGPU only imitates a GPU in software, so the faster CPU engine is used.");
  return "cpu";
}

export async function runSolve(
  { source, options }: SolveJob,
  tell: Tell,
  signal: AbortSignal,
): Promise<void> {
  const notice = (text: string): void => tell({ kind: "notice", text });
  const formula =
    source instanceof Blob ? await readCnf(source, { signal, onWarning: notice }) : randomKSat(source);
  const solveOn = (engine: SolveOptions["engine"]): Promise<SolveResult> => {
    tell({ kind: "formula", variables: formula.variables, clauses: formula.clauses });
    return solve(formula, {
      ...options,
      engine,
      signal,
      onProgress: (progress) => tell({ kind: "progress", progress }),
      onSnapshot: (snapshot) => tell({ kind: "picture", shades: shadesOf(snapshot) }),
    });
  };
  const result = await solveOn(await chooseEngine(options.engine, notice)).catch((error: unknown) => {
    if (!(error instanceof CavityError && error.code === "device")) throw error;
    notice(`The GPU failed, so the CPU engine takes over (${error.message}).`);
    return solveOn("cpu");
  });
  tell({ kind: "solved", result, formula });
}
