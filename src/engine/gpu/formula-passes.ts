import { range, sum } from "../../base/arrays.js";
import { logFactorOf } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { traitsOf } from "../rule.js";
import type { Rule } from "../rule.js";
import { SCALE } from "./device-loop.js";
import type { Passes } from "./device-loop.js";
import {
  CHOOSE,
  countProgram,
  FIELDS,
  loadProgram,
  MEASURE_VARIABLES,
  measureProgram,
  PUBLISH,
  PUBLISH_ALL,
  sweepProgram,
  weighProgram,
} from "./formula-programs.js";
import { ANNEX_WORDS, RECORD_WORDS } from "./formula-records.js";
import type { Program } from "./pipelines.js";
import { edgesLeft } from "./segment-buffers.js";
import type { PlacedSegment } from "./segment-buffers.js";
import type { Buffers, Command, Grid, Kernel, Session } from "./session.js";
import { MOST_PER_PASS } from "./shape.js";

/** The most variables that a device takes. The records are the largest buffer that cannot be split. */
export function mostVariables(bindingBytes: number): number {
  return Math.min(MOST_PER_PASS, Math.floor(bindingBytes / (4 * RECORD_WORDS)));
}

/** Shape [2·variables]: each literal's field as a term of its sum, in the units of a Wide. */
function termsOf(fields: Float64Array): Float64Array {
  return fields.map((_, literal) => Math.round(-SCALE * logFactorOf(fields, literal)));
}

/** Makes the buffers of the variables, and binds the shaders in shaders/sat/ to them and to the segments. */
export class FormulaPasses implements Passes {
  readonly sweep: Command[];
  readonly choose: Command[];
  readonly refresh: Command[];
  readonly measure: Command[];
  readonly buffers: Buffers;
  /** Whether each clause has an ε, after the edges in its segment's `literals`. */
  readonly soft: boolean;
  /** What the sums hold without any message, if the formula has fields. */
  fieldTerms: Float64Array | undefined;
  private fieldPass: { readonly fieldChanges: GPUBuffer; readonly kernel: Kernel } | undefined;
  private readonly loading: Kernel[];
  /** Shape [blocks]: a buffer that holds the block's number. */
  private readonly blockNumbers: GPUBuffer[];

  constructor(
    private readonly session: Session,
    { variables, fields, softness }: FactorGraph,
    readonly segments: readonly PlacedSegment[],
    rule: Rule,
    loopBuffers: Buffers,
    private readonly overSlots: () => Grid,
  ) {
    const { needsDegrees } = traitsOf(rule);
    const { degrees } = (this.buffers = {
      ...loopBuffers,
      records: session.buffer("records", 4 * RECORD_WORDS * variables),
      annexes: session.buffer("annexes", 4 * ANNEX_WORDS * variables),
      degrees: session.buffer("degrees", needsDegrees ? 8 * variables : 0),
    });
    const blocks = range(segments.at(0)?.inBlock.length ?? 1);
    this.blockNumbers = blocks.map((block) => session.filled("block", Uint32Array.of(block), "uniform"));
    this.soft = softness !== undefined;
    this.fieldTerms = fields && termsOf(fields);

    const overClauses = (programOf: (segment: PlacedSegment) => Program, among = blocks): Kernel[] =>
      segments.flatMap((segment) => this.segmentPass(programOf(segment), segment, {}, among));
    const [publish, weigh] = [this.variablePass(PUBLISH), this.variablePass(weighProgram(rule))];
    // Counting the degrees needs the products, which show the fixed variables. The biases then need the degrees.
    const recount: Command[] = needsDegrees
      ? [(encoder) => encoder.clearBuffer(degrees), ...overClauses(countProgram)]
      : [];
    this.sweep = blocks.flatMap((block) => [
      ...overClauses((segment) => sweepProgram(rule, segment), [block]),
      block < blocks.length - 1 ? publish : weigh,
    ]);
    this.choose = [this.variablePass(CHOOSE), ...recount];
    this.refresh = needsDegrees ? [this.variablePass(PUBLISH_ALL), ...recount, weigh] : [weigh];
    this.measure = [
      ...overClauses((segment) => measureProgram(rule, segment)),
      this.variablePass(MEASURE_VARIABLES),
    ];
    this.loading = overClauses((segment) => loadProgram(rule, segment));
  }

  get edges(): number {
    return sum(this.segments.map((segment) => edgesLeft(segment)));
  }

  /** Returns the commands that put every variable back in its own slot, store new messages, and rebuild the sums. */
  load(): Command[] {
    const { records, annexes } = this.buffers;
    const empty: Command = (encoder) => [records, annexes].forEach((buffer) => encoder.clearBuffer(buffer));
    return [empty, ...(this.fieldTerms ? [this.addToSums(this.fieldTerms)] : []), ...this.loading];
  }

  /** Returns the commands that put new fields in place of the present ones, and keep the messages. */
  replaceFields(logs: Float64Array): Command[] {
    const old = this.fieldTerms;
    this.fieldTerms = termsOf(logs);
    return [this.addToSums(this.fieldTerms.map((term, literal) => term - (old?.[literal] ?? 0)))];
  }

  variablePass(program: Program, more: Buffers = {}): Kernel {
    return this.session.kernel(program, { ...this.buffers, ...more }, this.overSlots);
  }

  /** One dispatch over a segment's clauses in the given run of blocks, with a row for each block; none if it has none there. */
  segmentPass(
    program: Program,
    segment: PlacedSegment,
    more: Buffers,
    blocks = range(segment.inBlock.length),
  ): Kernel[] {
    const used = blocks.filter((block) => segment.inBlock[block] > 0);
    if (used.length === 0) return [];
    const grid = (): Grid => {
      const workgroupsIn = (block: number): number =>
        segment.lanes > 1 ? segment.left[block] : this.session.gridFor(segment.left[block]).workgroups;
      return {
        workgroups: Math.max(...used.map(workgroupsIn)),
        rows: used[used.length - 1] - used[0] + 1,
        visits: sum(used.map((block) => edgesLeft(segment, block))),
      };
    };
    const buffers = { ...this.buffers, ...segment.buffers, ...more, firstBlock: this.blockNumbers[used[0]] };
    return [this.session.kernel(program, buffers, grid)];
  }

  /** Uploads a change for each literal, and returns the pass that adds the changes. */
  private addToSums(changes: Float64Array): Kernel {
    const wides = new Uint32Array(2 * changes.length);
    for (let literal = 0; literal < changes.length; literal++) {
      wides[2 * literal] = changes[literal];
      wides[2 * literal + 1] = Math.floor(changes[literal] / 2 ** 32);
    }
    if (!this.fieldPass) {
      const fieldChanges = this.session.buffer("field changes", wides.byteLength);
      this.fieldPass = { fieldChanges, kernel: this.variablePass(FIELDS, { fieldChanges }) };
    }
    this.session.write(this.fieldPass.fieldChanges, wides);
    return this.fieldPass.kernel;
  }
}
