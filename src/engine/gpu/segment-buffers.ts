import { range, sum } from "../../base/arrays.js";
import type { Pace } from "../../base/pace.js";
import { GATHERED } from "../../generated/constants.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { ClauseGroup } from "../clause-groups.js";
import type { Floats } from "../engine.js";
import { offsetsOf } from "./segments.js";
import type { Segment } from "./segments.js";
import type { Buffers, Session } from "./session.js";

/** Edges go to the device in pieces of this size. */
const UPLOAD_EDGES = 1 << 18;
/** The struct `Segment` of shaders/include/segment.wgsl describes the blocks in the lanes of a vec4u. */
const BLOCK_LANES = 4;

/** A segment with its buffers `segment`, `literals`, `messages` and `offsets`. */
export interface PlacedSegment extends Segment {
  readonly buffers: Buffers;
  /** Shape [blocks]: the number of clauses that each block has left after any drops. */
  left: readonly number[];
}

export function placeSegment(session: Session, segment: Segment, soft: boolean): PlacedSegment {
  const buffers = {
    segment: session.buffer("segment", describe(segment, 0, 0, 0).byteLength, "uniform"),
    literals: session.buffer("literals", 4 * (segment.edges + (soft ? segment.clauses : 0))),
    messages: session.buffer("messages", 4 * segment.edges),
    offsets: session.filled("offsets", segment.length > 0 ? new Uint32Array(1) : offsetsOf(segment)),
  };
  return { ...segment, buffers, left: segment.inBlock };
}

/** The edges that have not been dropped, in a segment or in one of its blocks. Long clauses count by their mean length. */
export function edgesLeft({ left, edges, clauses }: PlacedSegment, block?: number): number {
  return Math.round(((block === undefined ? sum(left) : left[block]) * edges) / clauses);
}

/** Tells the device, and every pass, how many clauses a drop has left in each block. */
export function setLeft(session: Session, segment: PlacedSegment, left: readonly number[]): void {
  session.write(segment.buffers.segment, Uint32Array.from(describeBlocks(left)));
  segment.left = left;
}

/** The fields `clauses` and `starts` of the struct `Segment`. */
function describeBlocks(inBlock: readonly number[]): number[] {
  const clauses = range(BLOCK_LANES).map((block) => inBlock.at(block) ?? 0);
  return [...clauses, ...clauses.map((_, block) => sum(clauses.slice(0, block)))];
}

/** The words of the struct `Segment`. */
function describe(
  { inBlock, length }: Segment,
  firstEdge: number,
  softnessAt: number,
  number: number,
): Uint32Array {
  return Uint32Array.of(...describeBlocks(inBlock), length, firstEdge, softnessAt, number);
}

/** Writes the numbers of the edges of clauses `start … end` to `numbers`, and returns that part of it. */
function listEdges(
  { length, firstEdges }: ClauseGroup,
  start: number,
  end: number,
  numbers: Int32Array,
): Int32Array {
  let place = 0;
  for (let clause = start; clause < end; clause++)
    for (let edge = firstEdges[clause], last = edge + length; edge < last; edge++) numbers[place++] = edge;
  return numbers.subarray(0, place);
}

function gather<Target extends Int32Array | Float32Array>(
  source: ArrayLike<number>,
  numbers: Int32Array,
  target: Target,
): Target {
  for (let place = 0; place < numbers.length; place++) target[place] = source[numbers[place]];
  return target.subarray(0, numbers.length) as Target;
}

/**
 * Uploads every clause, with what the load pass needs: the given 1 − η, or else each edge's number, from which the pass
 * draws a message. Clauses of one length are in the device's order already, and are uploaded as they are.
 */
export async function uploadSegments(
  session: Session,
  graph: FactorGraph,
  segments: readonly PlacedSegment[],
  messages: Floats | undefined,
  pace: Pace,
): Promise<void> {
  const inOrder = graph.shortest === graph.longest && !messages;
  const room = Math.max(UPLOAD_EDGES, graph.longest);
  const numbers = new Int32Array(inOrder ? 0 : Math.min(room, graph.literals.length));
  const gathered = new Int32Array(numbers.length);
  for (const [number, segment] of segments.entries()) {
    const { buffers, parts } = segment;
    const firstEdge = inOrder ? parts[0].firstEdges[0] : GATHERED;
    session.write(buffers.segment, describe(segment, firstEdge, graph.softness ? segment.edges : 0, number));
    segment.left = segment.inBlock;
    let offset = 0;
    let softnessOffset = 4 * segment.edges;
    for (const part of parts) {
      const upload = (start: number, end: number): void => {
        const [first, count] = [part.firstEdges[start], (end - start) * part.length];
        if (inOrder) session.write(buffers.literals, graph.literals.subarray(first, first + count), offset);
        else {
          const edges = listEdges(part, start, end, numbers);
          session.write(buffers.literals, gather(graph.literals, edges, gathered), offset);
          session.write(
            buffers.messages,
            messages ? gather(messages, edges, new Float32Array(gathered.buffer)) : edges,
            offset,
          );
        }
        offset += 4 * count;
        if (!graph.softness) return;
        const softness = gather(
          graph.softness,
          part.firstEdges.subarray(start, end),
          new Float32Array(end - start),
        );
        session.write(buffers.literals, softness, softnessOffset);
        softnessOffset += softness.byteLength;
      };
      await pace.inRanges(part.firstEdges.length, upload, Math.floor(room / part.length));
    }
  }
}
