import { createEngine, devices, randomKSat, solve, validate } from "cavity-sat";
import type { Formula } from "cavity-sat";
import type { Tell, Timing } from "./protocol.js";

/** The million-clause formula for a real GPU; a software one would take minutes over it. */
const VARIABLES = { hardware: 250_000, other: 12_000 };
const SWEEPS = { hardware: 100, other: 20 };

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
  const { status, stats } = await solve(formula, { engine: name, signal, time: 60 });
  return { engine: name, nsPerEdge, status, stats };
}

export async function runCheck(tell: Tell, signal: AbortSignal): Promise<void> {
  const adapter = (await devices()).at(0);
  let made = 0;
  const onCheck = (): void =>
    tell({ kind: "status", text: `Comparing with the reference: ${++made} checks so far…` });
  const { passed, checks } = await validate(undefined, { engine: adapter ? "auto" : "cpu", signal, onCheck });

  const kind = adapter && !adapter.software ? "hardware" : "other";
  const formula = randomKSat({ variables: VARIABLES[kind], alpha: 4.15 });
  const timings: Timing[] = [];
  for (const name of adapter ? (["gpu", "cpu"] as const) : (["cpu"] as const)) {
    tell({ kind: "status", text: `Timing the ${name} engine…` });
    timings.push(await time(formula, name, SWEEPS[kind], signal));
  }
  const failed = checks.filter(({ maxError, tolerance }) => maxError > tolerance);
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
    },
  });
}
