import { CavityError, createEngine, devices, randomKSat, solve, validate } from "cavity-sat";
import type { Check, Formula } from "cavity-sat";
import type { Tell, Timing } from "./protocol.js";

/** The million-clause formula for a real GPU; a software one would take minutes over it. */
const VARIABLES = { hardware: 250_000, other: 12_000 };
const SWEEPS = { hardware: 100, other: 20 };
const MOST_SECONDS = 60;

async function time(
  formula: Formula,
  name: "gpu" | "cpu",
  sweeps: number,
  signal: AbortSignal,
): Promise<Timing> {
  const engine = await createEngine(formula, { engine: name, algorithm: "sp", signal });
  let nsPerEdge: number;
  try {
    await engine.sweep(8);
    const start = performance.now();
    await engine.sweep(sweeps);
    nsPerEdge = (1e6 * (performance.now() - start)) / (sweeps * formula.literals.length);
  } finally {
    await engine.dispose();
  }
  const { status, stats } = await solve(formula, { engine: name, signal, time: MOST_SECONDS });
  return { engine: name, nsPerEdge, status, stats };
}

export async function runCheck(tell: Tell, signal: AbortSignal): Promise<void> {
  const errors: { part: string; message: string }[] = [];
  /** Each part is tried whatever has become of the others. */
  async function attempt<Result>(part: string, work: () => Promise<Result>): Promise<Result | undefined> {
    if (signal.aborted) throw new CavityError("stopped", "interrupted");
    tell({ kind: "status", text: `${part}…` });
    try {
      return await work();
    } catch (error) {
      if (signal.aborted) throw error;
      errors.push({ part, message: error instanceof Error ? error.message : String(error) });
      return undefined;
    }
  }

  const adapter = (await attempt("Looking for an adapter", devices))?.at(0);
  const engines = adapter ? (["gpu", "cpu"] as const) : (["cpu"] as const);
  const checks: Check[] = [];
  const onCheck = (check: Check): void =>
    tell({ kind: "status", text: `Comparing with the reference: ${checks.push(check)} checks so far…` });
  const onWarning = (message: string): void => void errors.push({ part: "Opening the device", message });
  await attempt("Validating", () =>
    validate(undefined, { engine: adapter ? "auto" : "cpu", signal, onCheck, onWarning }),
  );
  const failed = checks.filter(({ maxError, tolerance }) => !(maxError <= tolerance));
  const passed = failed.length === 0 && errors.length === 0;

  const kind = adapter && !adapter.software ? "hardware" : "other";
  const formula = randomKSat({ variables: VARIABLES[kind], alpha: 4.15 });
  const timings: Timing[] = [];
  for (const engine of engines) {
    const timing = await attempt(`Timing the ${engine} engine`, () =>
      time(formula, engine, SWEEPS[kind], signal),
    );
    // Timestamps slow a solve, so it is made again for them.
    const timed =
      engine === "gpu" && timing
        ? await attempt("Timing each pass", () =>
            solve(formula, { engine, signal, time: MOST_SECONDS, timePasses: true }),
          )
        : undefined;
    if (timing) timings.push({ ...timing, passSeconds: timed?.stats.gpu?.passSeconds });
  }
  if (signal.aborted) throw new CavityError("stopped", "interrupted");
  tell({
    kind: "checked",
    report: {
      version: 1,
      browser: navigator.userAgent,
      cores: navigator.hardwareConcurrency,
      threadsAvailable: crossOriginIsolated,
      adapter: adapter ?? null,
      validation: { passed, checks: checks.length, failed },
      benchmark: { variables: formula.variables, clauses: formula.clauses, timings },
      errors,
    },
  });
}
