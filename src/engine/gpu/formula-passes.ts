import { SHADERS } from "../../generated/shaders.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { EngineSettings } from "../engine.js";
import { MOST_VARIABLES, workgroupsFor } from "./device-loop.js";
import type { Passes } from "./device-loop.js";
import type { Buffers, Command, Kernel, Session } from "./session.js";
import type { PlacedShard } from "./segment-buffers.js";
import { constantOf } from "./wgsl.js";

export interface SatPasses extends Passes {
  readonly shards: readonly PlacedShard[];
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
  shards: readonly PlacedShard[],
  buffers: readonly Buffers[],
): Promise<Command[]> {
  const bytes = shards.reduce((most, { length, edges }) => Math.max(most, length > 0 ? 4 * edges : 0), 0);
  const kept = {
    keptClauses: session.buffer("kept clauses", 4),
    keptLiterals: session.buffer("kept literals", bytes),
    keptMessages: session.buffer("kept messages", bytes),
  };
  const commands = shards.map(async ({ length, clauses, edges }, index): Promise<Command[]> => {
    if (length === 0) return [];
    const own = buffers[index];
    return [
      (encoder) => encoder.clearBuffer(kept.keptClauses),
      await session.kernel("sat/drop", {}, { ...own, ...kept }, workgroupsFor(clauses)),
      (encoder) => {
        encoder.copyBufferToBuffer(kept.keptClauses, 0, own.shard, 0, 4);
        encoder.copyBufferToBuffer(kept.keptLiterals, 0, own.literals, 0, 4 * edges);
        encoder.copyBufferToBuffer(kept.keptMessages, 0, own.messages, 0, 4 * edges);
      },
    ];
  });
  return (await Promise.all(commands)).flat();
}

/** Makes the buffers of the variables, and binds the shaders in shaders/sat/ to them and to the shards. */
export async function satPasses(
  session: Session,
  { variables, literals }: FactorGraph,
  shards: readonly PlacedShard[],
  { rule, schedule }: EngineSettings,
  loopBuffers: Buffers,
): Promise<SatPasses> {
  const common = {
    ...loopBuffers,
    sums: session.buffer("sums", SUM_BYTES * variables),
    products: session.buffer("products", 8 * variables),
    degrees: session.buffer("degrees", rule.sigma > 0 ? 8 * variables : 0),
  };
  const shardBuffers = shards.map((shard) => ({ ...common, ...shard.buffers }));
  const RULE = constantOf(
    SHADERS["sat/variables"],
    rule.warnings ? "RULE_WARNINGS" : rule.sigma > 0 ? "RULE_SIGMA" : "RULE_RHO",
  );

  const variablePass = (task: string): Promise<Kernel> => {
    const TASK = constantOf(SHADERS["sat/variables"], task);
    return session.kernel("sat/variables", { RULE, TASK }, common, workgroupsFor(variables));
  };
  const clausePasses = (task: string): Promise<Kernel[]> => {
    const TASK = constantOf(SHADERS["sat/short-clauses"], task);
    const kernels = shards.map(({ length, clauses }, index) =>
      length > 0
        ? session.kernel(
            "sat/short-clauses",
            { RULE, TASK, LENGTH: length },
            shardBuffers[index],
            workgroupsFor(clauses),
          )
        : session.kernel("sat/long-clauses", { RULE, TASK }, shardBuffers[index], clauses),
    );
    return Promise.all(kernels);
  };
  const [sweeps, measures, loads, counts, endSweep, measure, afterStep, refresh] = await Promise.all([
    clausePasses("TASK_SWEEP"),
    clausePasses("TASK_MEASURE"),
    clausePasses("TASK_LOAD"),
    rule.sigma > 0 ? clausePasses("TASK_COUNT") : undefined,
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
    const made = Promise.all([variablePass("TASK_LOCK"), dropCommands(session, shards, shardBuffers)]);
    return [...(await made).flat(), refresh];
  };
  let drop: Promise<Command[]> | undefined;
  return {
    edges: literals.length,
    shards,
    sweep: [...sweeps.flatMap((sweep, index) => (index > 0 ? [...between, sweep] : [sweep])), endSweep],
    afterStep: [afterStep, ...recount],
    refresh: [refresh, ...recount],
    measure: [...measures, measure],
    load: [(encoder) => encoder.clearBuffer(common.sums), ...loads],
    drop: () => (drop ??= makeDrop()),
  };
}
