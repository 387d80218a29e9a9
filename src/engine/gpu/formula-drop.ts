// A drop locks the well-supported variables and takes them out of their slots. It throws away the short clauses that
// they satisfy, and sorts the rest as shaders/include/kept.wgsl describes. The device moves everything. Halfway, the
// host reads how much is left, so that every later dispatch is smaller. An indirect dispatch would spare that one
// readback, but Dawn checks each with a hidden pass of its own.
import { sum } from "../../base/arrays.js";
import { BUCKETS } from "../../generated/constants.js";
import { impossibleFigures } from "./device-loop.js";
import type { DeviceLoop } from "./device-loop.js";
import type { FormulaPasses } from "./formula-passes.js";
import { COMPACT, dropProgram, LOCK, SORT } from "./formula-programs.js";
import { ANNEX_WORDS, RECORD_WORDS } from "./formula-records.js";
import { setLeft } from "./segment-buffers.js";
import type { PlacedSegment } from "./segment-buffers.js";
import type { Buffers, Command, Kernel, Session } from "./session.js";
import { mostWorkgroupsFor } from "./shape.js";

/**
 * Shares a segment's sorted clauses among its blocks, in about their first proportions. A block takes whole buckets,
 * since the order within a bucket varies and must decide nothing.
 */
function shareBuckets(counts: Uint32Array, { inBlock, clauses }: PlacedSegment): number[] {
  const total = sum([...counts]);
  let [bucket, placed, due] = [0, 0, 0];
  return inBlock.map((first) => {
    const before = placed;
    due += first;
    while (placed * clauses < due * total && bucket < BUCKETS) placed += counts[bucket++];
    return placed - before;
  });
}

export class Drop {
  /** The formula's buffers, and the spare buffers that a drop copies through. */
  private readonly buffers: Buffers;
  private readonly overVariables: Kernel[];
  private readonly overClauses: Kernel[];
  /** The pass that sorts each segment of short clauses. */
  private readonly sorts: Map<PlacedSegment, Kernel[]>;

  constructor(
    private readonly session: Session,
    private readonly loop: DeviceLoop<FormulaPasses>,
  ) {
    const { passes } = loop;
    const { records, annexes, ranks } = passes.buffers;
    const short = passes.segments.filter(({ length }) => length > 0);
    const largest = (name: string): number => Math.max(0, ...short.map(({ buffers }) => buffers[name].size));
    // The variables have been copied back before the clauses are moved, so both use the same spare buffers.
    const first = session.buffer("spare", Math.max(records.size, largest("literals")));
    const second = session.buffer("spare", Math.max(annexes.size, largest("messages")));
    const buffers = (this.buffers = {
      kept: session.buffer("kept", 4 * (1 + BUCKETS * passes.segments.length)),
      stayingInGroup: session.buffer("staying", 4 * mostWorkgroupsFor(ranks.size / 4)),
      // The ranks are computed anew after a drop.
      newLiterals: ranks,
      keptRecords: first,
      keptAnnexes: second,
      keptLiterals: first,
      keptMessages: second,
    });
    this.overVariables = [LOCK, COMPACT].map((program) => passes.variablePass(program, buffers));
    this.overClauses = passes.segments.flatMap((segment) =>
      passes.segmentPass(dropProgram(segment), segment, buffers),
    );
    this.sorts = new Map(short.map((segment) => [segment, passes.segmentPass(SORT, segment, buffers)]));
  }

  /** Locks the fixed variables that have at least this support, and drops the clauses that they satisfy. */
  async run(support: number): Promise<void> {
    const { session, loop, buffers } = this;
    const clear: Command = (encoder) => encoder.clearBuffer(buffers.kept);
    await loop.change({ support }, [
      clear,
      ...this.overVariables,
      this.copyVariablesBack,
      ...this.overClauses,
    ]);
    const kept = new Uint32Array(await session.read(buffers.kept, buffers.kept.size));
    if (kept[0] > loop.params.slots) throw impossibleFigures();
    loop.params.slots = kept[0];
    for (const [segment, sort] of this.sorts) {
      const first = 1 + BUCKETS * loop.passes.segments.indexOf(segment);
      const counts = kept.subarray(first, first + BUCKETS);
      const left = shareBuckets(counts, segment);
      if (sum(left) > sum(segment.left)) throw impossibleFigures();
      let place = 0;
      session.write(
        buffers.kept,
        counts.map((count) => (place += count) - count),
        4 * first,
      );
      const copyBack: Command = (encoder) => this.copyClausesBack(encoder, segment, sum(left));
      await loop.submit([...sort, copyBack]);
      setLeft(session, segment, left);
    }
  }

  /** Copies as many slots as there were before the drop, since the host does not know yet how many stay. */
  private readonly copyVariablesBack = (encoder: GPUCommandEncoder): void => {
    const { passes, params } = this.loop;
    const { keptRecords, keptAnnexes } = this.buffers;
    encoder.copyBufferToBuffer(keptRecords, 0, passes.buffers.records, 0, 4 * RECORD_WORDS * params.slots);
    encoder.copyBufferToBuffer(keptAnnexes, 0, passes.buffers.annexes, 0, 4 * ANNEX_WORDS * params.slots);
  };

  private copyClausesBack(
    encoder: GPUCommandEncoder,
    { buffers, length, edges }: PlacedSegment,
    clauses: number,
  ): void {
    const { keptLiterals, keptMessages } = this.buffers;
    encoder.copyBufferToBuffer(keptLiterals, 0, buffers.literals, 0, 4 * length * clauses);
    encoder.copyBufferToBuffer(keptMessages, 0, buffers.messages, 0, 4 * length * clauses);
    if (this.loop.passes.soft)
      encoder.copyBufferToBuffer(keptLiterals, 4 * edges, buffers.literals, 4 * edges, 4 * clauses);
  }
}
