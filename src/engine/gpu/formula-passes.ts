import { SHADERS } from "../../generated/shaders.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { EngineSettings } from "../engine.js";
import { traitsOf } from "../rule.js";
import { MOST_VARIABLES, workgroupsFor } from "./device-loop.js";
import type { Passes } from "./device-loop.js";
import type { PlacedSegment } from "./segment-buffers.js";
import type { Buffers, Command, Kernel, Session } from "./session.js";
import { constantOf } from "./wgsl.js";

export interface SatPasses extends Passes {
  readonly segments: readonly PlacedSegment[];
  /** Rebuilds the sums from the stored messages. */
  readonly load: readonly Command[];
  /** Locks variables and drops their clauses. Made on first use, since only a decimation needs it. */
  drop(): Promise<Command[]>;
}

/** `sums` is the largest buffer that cannot be split. */
const SUM_BYTES = 16;

export function mostVariables(bindingBytes: number): number {
  return Math.min(MOST_VARIABLES, Math.floor(bindingBytes / SUM_BYTES));
}

async function dropCommands(
  session: Session,
  segments: readonly PlacedSegment[],
  common: Buffers,
): Promise<Command[]> {
  const bytes = segments.reduce((most, { length, edges }) => Math.max(most, length > 0 ? 4 * edges : 0), 0);
  const kept = {
    keptClauses: session.buffer("kept clauses", 4),
    keptLiterals: session.buffer("kept literals", bytes),
    keptMessages: session.buffer("kept messages", bytes),
  };
  const commands = segments.map(async ({ length, clauses, edges, buffers: own }): Promise<Command[]> => {
    if (length === 0) return [];
    return [
      (encoder) => encoder.clearBuffer(kept.keptClauses),
      await session.kernel("sat/drop", {}, { ...common, ...own, ...kept }, workgroupsFor(clauses)),
      (encoder) => {
        encoder.copyBufferToBuffer(kept.keptClauses, 0, own.segment, 0, 4);
        encoder.copyBufferToBuffer(kept.keptLiterals, 0, own.literals, 0, 4 * edges);
        encoder.copyBufferToBuffer(kept.keptMessages, 0, own.messages, 0, 4 * edges);
      },
    ];
  });
  return (await Promise.all(commands)).flat();
}

/** Makes the buffers of the variables, and binds the shaders in shaders/sat/ to them and to the segments. */
export async function satPasses(
  session: Session,
  { variables, literals }: FactorGraph,
  segments: readonly PlacedSegment[],
  { rule, schedule }: EngineSettings,
  loopBuffers: Buffers,
): Promise<SatPasses> {
  const { kernel, needsDegrees } = traitsOf(rule);
  const common = {
    ...loopBuffers,
    sums: session.buffer("sums", SUM_BYTES * variables),
    products: session.buffer("products", 8 * variables),
    degrees: session.buffer("degrees", needsDegrees ? 8 * variables : 0),
  };
  const segmentBuffers = segments.map((segment) => ({ ...common, ...segment.buffers }));
  const RULE = constantOf(SHADERS["sat/variables"], kernel);

  const variablePass = (task: string): Promise<Kernel> => {
    const TASK = constantOf(SHADERS["sat/variables"], task);
    return session.kernel("sat/variables", { RULE, TASK }, common, workgroupsFor(variables));
  };
  const clausePasses = (task: string): Promise<Kernel[]> => {
    const TASK = constantOf(SHADERS["sat/short-clauses"], task);
    const kernels = segments.map(({ length, clauses }, index) =>
      length > 0
        ? session.kernel(
            "sat/short-clauses",
            { RULE, TASK, LENGTH: length },
            segmentBuffers[index],
            workgroupsFor(clauses),
          )
        : session.kernel("sat/long-clauses", { RULE, TASK }, segmentBuffers[index], clauses),
    );
    return Promise.all(kernels);
  };
  const [sweeps, measures, loads, counts, endSweep, measure, afterStep, refresh] = await Promise.all([
    clausePasses("TASK_SWEEP"),
    clausePasses("TASK_MEASURE"),
    clausePasses("TASK_LOAD"),
    needsDegrees ? clausePasses("TASK_COUNT") : undefined,
    variablePass("TASK_SWEEP"),
    variablePass("TASK_MEASURE"),
    variablePass("TASK_STEP"),
    variablePass("TASK_REFRESH"),
  ]);
  // The count reads the fixed variables from `products`, and the biases then read the count.
  const recount: Command[] = counts
    ? [(encoder) => encoder.clearBuffer(common.degrees), ...counts, refresh]
    : [];
  const between = schedule === "in-place" ? [refresh] : [];
  const makeDrop = async (): Promise<Command[]> => {
    const made = Promise.all([variablePass("TASK_LOCK"), dropCommands(session, segments, common)]);
    return [...(await made).flat(), refresh];
  };
  let drop: Promise<Command[]> | undefined;
  return {
    edges: literals.length,
    segments,
    sweep: [...sweeps.flatMap((sweep, index) => (index > 0 ? [...between, sweep] : [sweep])), endSweep],
    afterStep: [afterStep, ...recount],
    refresh: [refresh, ...recount],
    measure: [...measures, measure],
    load: [(encoder) => encoder.clearBuffer(common.sums), ...loads],
    drop: () => (drop ??= makeDrop()),
  };
}
