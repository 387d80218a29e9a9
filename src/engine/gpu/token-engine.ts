import { CavityError } from "../../base/errors.js";
import { largestDegree } from "../../problem/graph/adjacency.js";
import type { Adjacency } from "../../problem/graph/adjacency.js";
import { MOST_GPU_VALUES, startingTokens } from "../binary-problem.js";
import type { BinaryProblem } from "../binary-problem.js";
import type { EngineSettings } from "../engine.js";
import type { RhoRule } from "../rule.js";
import { DeviceEngine } from "./device-engine.js";
import { DeviceLoop } from "./device-loop.js";
import type { Passes } from "./device-loop.js";
import type { Buffers, Grid, Kernel, Session } from "./session.js";

/**
 * The most constraints at one variable. One invocation gathers all of a variable's messages, and lavapipe ends a
 * shader's loops after some 30,000 turns.
 */
const MOST_DEGREE = 200;

export function checkGather(graph: Adjacency, values: number, mostValues: number): void {
  if (values <= mostValues && largestDegree(graph) <= MOST_DEGREE) return;
  const limits = `${mostValues} values and ${MOST_DEGREE} neighbours per variable`;
  throw new CavityError(
    "device",
    `the problem is too large for the device: the gpu engine takes ${limits}; use the cpu engine`,
  );
}

interface TokenPasses extends Passes {
  readonly messages: GPUBuffer;
}

function tokenPasses(session: Session, problem: BinaryProblem, loopBuffers: Buffers): TokenPasses {
  const { variables, values: VALUES, ends, offsets, domains, tables } = problem;
  const arcs = new Uint32Array(4 * ends.length);
  ends.forEach((variable, arc) => arcs.set([variable, domains[variable], tables[arc]], 4 * arc));
  const adjacency = new Uint32Array(3 * variables + ends.length);
  domains.forEach((domain, variable) =>
    adjacency.set(
      [3 * variables + offsets[variable], 3 * variables + offsets[variable + 1], domain],
      3 * variable,
    ),
  );
  adjacency.set(problem.arcs, 3 * variables);

  const buffers = {
    ...loopBuffers,
    messages: session.buffer("messages", 4 * ends.length * 2 ** VALUES),
    products: session.buffer("products", 4 * variables * 2 ** VALUES),
    arcs: session.filled("arcs", arcs),
    adjacency: session.filled("adjacency", adjacency),
    forced: session.filled("forced", problem.forced),
  };
  const perVariable = (): Grid => session.gridFor(variables, ends.length);
  const passes = (task: "sweep" | "measure"): Kernel[] => {
    const constants = { VALUES, MEASURE: Number(task === "measure") };
    const perConstraint = (): Grid => session.gridFor(ends.length / 2, ends.length);
    return [
      session.kernel(
        { label: `constraints: ${task}`, shader: "tokens/constraints", constants },
        buffers,
        perConstraint,
      ),
      session.kernel(
        { label: `variables: ${task}`, shader: "tokens/variables", constants },
        buffers,
        perVariable,
      ),
    ];
  };
  const sweep = passes("sweep");
  return {
    edges: ends.length,
    messages: buffers.messages,
    sweep,
    measure: passes("measure"),
    refresh: sweep.slice(1),
    choose: [session.kernel({ label: "choose", shader: "tokens/choose" }, buffers, perVariable)],
  };
}

/** The WebGPU engine for colouring and other binary constraints. It always floods. */
export class GpuTokenEngine extends DeviceEngine<TokenPasses> {
  private constructor(
    session: Session,
    loop: DeviceLoop<TokenPasses>,
    private readonly problem: BinaryProblem,
  ) {
    super(session, loop, problem.values * 2 ** problem.values);
  }

  static create(
    problem: BinaryProblem,
    { rule, seed, pace }: EngineSettings<RhoRule>,
    session: Session,
  ): Promise<GpuTokenEngine> {
    return DeviceEngine.start(session, async () => {
      checkGather(problem, problem.values, MOST_GPU_VALUES);
      const params = { slots: problem.variables, rho: rule.rho, sigma: 0 };
      const loop = new DeviceLoop(session, params, pace, (buffers) => tokenPasses(session, problem, buffers));
      const engine = new GpuTokenEngine(session, loop, problem);
      await engine.restart(seed);
      return engine;
    });
  }

  /** No constraint is ever dropped. */
  dropSatisfied(): Promise<void> {
    return Promise.resolve();
  }

  restart(seed: number): Promise<void> {
    return this.writeMessages(startingTokens(this.problem, seed));
  }

  async readMessages(): Promise<Float64Array> {
    const { messages, edges } = this.loop.passes;
    return new Float64Array(
      new Float32Array(await this.session.read(messages, 4 * edges * 2 ** this.problem.values)),
    );
  }

  writeMessages(messages: Float64Array): Promise<void> {
    this.session.write(this.loop.passes.messages, new Float32Array(messages));
    return this.loop.restart({}, []);
  }
}
